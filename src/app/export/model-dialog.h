/* Exports the model, or some of it, as a mesh, a drawing or a tree, at the session's time; or its whole
 * animation as meshes. */
#pragma once

#include "app/documents/scad-inputs.h"

#include <adwaita.h>

#define SV_TYPE_MODEL_DIALOG (sv_model_dialog_get_type())
G_DECLARE_FINAL_TYPE(SvModelDialog, sv_model_dialog, SV, MODEL_DIALOG, AdwWindow)

/* Gives `window` the action "model.export", which presents the dialog, and appends its item, with an "accel"
 * attribute, to `menu`. The session and the inputs must live as long as the window. */
void sv_model_export_install(GtkWindow *window, SvSession *session, SvScadInputs *inputs, GMenu *menu);
