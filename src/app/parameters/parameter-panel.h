/* Shows a list of parameters in their groups, for changing. */
#pragma once

#include "app/parameters/parameter-list.h"

#include <adwaita.h>

#define SV_TYPE_PARAMETER_PANEL (sv_parameter_panel_get_type())
G_DECLARE_FINAL_TYPE(SvParameterPanel, sv_parameter_panel, SV, PARAMETER_PANEL, GtkBox)

GtkWidget *sv_parameter_panel_new(SvParameterList *list);
