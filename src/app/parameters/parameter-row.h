/* The controls for one parameter: a slider, a list of choices, a switch, text or number fields, as it asks.
 * It emits "edited" (SvEditPhase) for what the user does. */
#pragma once

#include "app/inspector/number-field.h"

#define SV_TYPE_PARAMETER_ROW (sv_parameter_row_get_type())
G_DECLARE_FINAL_TYPE(SvParameterRow, sv_parameter_row, SV, PARAMETER_ROW, GtkBox)

/* `parameter` is borrowed for as long as the row is in use. */
SvParameterRow *sv_parameter_row_new(const SvParameter *parameter);
const SvParameter *sv_parameter_row_get_parameter(SvParameterRow *self);

/* Puts a button beside the name. Without one, the row offers to reset the parameter to its initial value. */
void sv_parameter_row_add_button(SvParameterRow *self, GtkWidget *button);

/* NULL unless the parameter is one number, with no choices. */
SvNumberField *sv_parameter_row_get_field(SvParameterRow *self);

/* The value is of the parameter's kind. */
void sv_parameter_row_show(SvParameterRow *self, const SvSetting *value);

/* What the user chose, during "edited". */
const SvSetting *sv_parameter_row_get_value(SvParameterRow *self);
