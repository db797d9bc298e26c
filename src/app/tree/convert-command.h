/* The command "Convert to Mesh", which works off the UI thread. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* Replaces each selected subtree by its exact solid, as one undo entry. If that takes a while, a dialog over
 * `parent` shows the progress and can cancel. */
void sv_command_convert(GtkWindow *parent, SvSession *session);
