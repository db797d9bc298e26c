/* Asks where an export goes. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

typedef void (*SvSavePathFunc)(GtkWindow *parent, const char *path);

/* It suggests the title of the session, with `suffix` (".png") in place of its own. A
 * name typed with no suffix gets that one. `chosen` is called unless the user cancels or `parent` has closed.
 */
void sv_choose_save_path(GtkWindow *parent, const char *title, SvSession *session, const char *suffix,
                         SvSavePathFunc chosen);

/* For a chosen `path` that stands for these `files`: asks first if any other of them exists. */
void sv_confirm_save_path(GtkWindow *parent, const char *path, char *const *files, SvSavePathFunc chosen);
