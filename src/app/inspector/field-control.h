/* Edits one field of a shape: with numbers, a check box, a list of choices or a line of text.
 * It emits "edited" (SvEditPhase). */
#pragma once

#include "app/inspector/number-field.h"

#define SV_TYPE_FIELD_CONTROL (sv_field_control_get_type())
G_DECLARE_FINAL_TYPE(SvFieldControl, sv_field_control, SV, FIELD_CONTROL, GtkBox)

/* `field` has a label, and outlives the control. */
SvFieldControl *sv_field_control_new(const SvField *field);
const SvField *sv_field_control_get_field(SvFieldControl *self);

void sv_field_control_show(SvFieldControl *self, const SvShape *shape);
void sv_field_control_apply(SvFieldControl *self, SvShape *shape);
