/* The right panel: the exact numbers and the settings of the selection, or else of the document. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define SV_TYPE_INSPECTOR (sv_inspector_get_type())
G_DECLARE_FINAL_TYPE(SvInspector, sv_inspector, SV, INSPECTOR, AdwBin)

GtkWidget *sv_inspector_new(SvSession *session);

void sv_inspector_start_renaming(SvInspector *self);
