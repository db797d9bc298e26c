/* Edits the preferences for other programs: OpenSCAD and the text editor. */
#pragma once

#include <adwaita.h>

#define SV_TYPE_PREFERENCES_DIALOG (sv_preferences_dialog_get_type())
G_DECLARE_FINAL_TYPE(SvPreferencesDialog, sv_preferences_dialog, SV, PREFERENCES_DIALOG, AdwPreferencesWindow)

void sv_preferences_dialog_present(GtkApplication *application);
