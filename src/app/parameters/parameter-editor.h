/* A button whose popover edits one parameter of the document: its name, value or expression, range and
 * description. It also gives it keys, and deletes it. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_PARAMETER_EDITOR (sv_parameter_editor_get_type())
G_DECLARE_FINAL_TYPE(SvParameterEditor, sv_parameter_editor, SV, PARAMETER_EDITOR, GtkBox)

SvParameterEditor *sv_parameter_editor_new(SvSession *session, const char *name);

/* The button tells whether the parameter has keys. */
void sv_parameter_editor_show_keys(SvParameterEditor *self, bool has_keys);
