/* The rule, the timing and the numbers of one step, as a column of controls. It emits "edited" (SvEditPhase)
 * for what the user does. */
#pragma once

#include "app/inspector/number-field.h"
#include "model/steps/step.h"

#define SV_TYPE_STEP_EDITOR (sv_step_editor_get_type())
G_DECLARE_FINAL_TYPE(SvStepEditor, sv_step_editor, SV, STEP_EDITOR, GtkBox)

/* For a tool, it leaves out what the gesture or the tool's own bar decides. */
SvStepEditor *sv_step_editor_new(bool for_tool);

/* Shows the controls of this kind of step, with its values. */
void sv_step_editor_show(SvStepEditor *self, const SvStep *step);

/* Unless it is for a tool: shows what drives the numbers of that step of the node. */
void sv_step_editor_show_drivers(SvStepEditor *self, const SvNode *node, size_t index);

/* During "edited": puts the value of the control that changed into `step`. */
void sv_step_editor_apply(SvStepEditor *self, SvStep *step);

/* After that: gives the node's step the expressions that were typed, and the draft any new parameter. */
void sv_step_editor_apply_entries(SvStepEditor *self, SvDocument *draft, SvNode *node, size_t index,
                                  double time);

/* During "edited": the control that changed. */
GtkWidget *sv_step_editor_get_control(SvStepEditor *self);

/* A drop-down of untranslated `labels`, which end in NULL. `name` is translated. */
GtkWidget *sv_drop_down_new(const char *const *labels, const char *name);
