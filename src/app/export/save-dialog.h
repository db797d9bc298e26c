/* Asks where an export goes. */
#pragma once

#include <gtk/gtk.h>

typedef void (*SvSavePathFunc)(GtkWindow *parent, const char *path);

/* It suggests the name of the file `model`, which may be NULL, with `suffix` (".png") in place of its own. A
 * name typed with no suffix gets that one. `chosen` is called unless the user cancels or `parent` has closed.
 */
void sv_choose_save_path(GtkWindow *parent, const char *title, const char *model, const char *suffix,
                         SvSavePathFunc chosen);
