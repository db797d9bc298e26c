/* The controls for one parameter: a slider, a list of choices, a switch, text or number fields, as it asks.
 */
#pragma once

#include "app/parameters/parameter-list.h"

#include <gtk/gtk.h>

#define SV_TYPE_PARAMETER_ROW (sv_parameter_row_get_type())
G_DECLARE_FINAL_TYPE(SvParameterRow, sv_parameter_row, SV, PARAMETER_ROW, GtkBox)

/* `parameter` is one of the list's, so the row has to go when that retires it. */
SvParameterRow *sv_parameter_row_new(SvParameterList *list, const SvParameter *parameter);

/* Shows the list's value. */
void sv_parameter_row_refresh(SvParameterRow *self);
