/* Edits one field of a node: with numbers, a check box, a list of choices or a line of text; and with its
 * expressions and keys, where it takes those. It emits "edited" (SvEditPhase). */
#pragma once

#include "app/inspector/number-field.h"

#define SV_TYPE_FIELD_CONTROL (sv_field_control_get_type())
G_DECLARE_FINAL_TYPE(SvFieldControl, sv_field_control, SV, FIELD_CONTROL, GtkBox)

/* `field` is a kind's or one of sv_node_fields, has a label, and outlives the control. */
SvFieldControl *sv_field_control_new(const SvField *field);
const SvField *sv_field_control_get_field(SvFieldControl *self);

void sv_field_control_show(SvFieldControl *self, const SvNode *node, double time);

/* During "edited": makes the change to a node of the draft. A parameter that was typed goes into the draft.
 */
void sv_field_control_apply(SvFieldControl *self, SvDocument *draft, SvNode *node, double time);
