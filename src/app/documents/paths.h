/* What the window needs to know about a file's name. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Whether it names a .selvage file, the only kind that saving may overwrite. */
bool sv_path_is_document(const char *path);

/* The name to show for a file, or for a document without one when `path` is NULL. */
char *sv_path_title(const char *path);

/* The file's folder as it is shown, with ~ for the home folder. */
char *sv_path_folder_title(const char *path);

typedef void (*SvPathFunc)(GObject *listener, const char *path);

/* Asks for a file that Selvage reads, starting beside `near` unless that is NULL. Calls `chosen` unless the
 * user cancels or `listener` has gone. */
void sv_path_choose(GtkWindow *parent, const char *title, const char *near, SvPathFunc chosen,
                    gpointer listener);

/* The same for a file with a suffix such as "json", or with NULL for any. */
void sv_path_choose_by_suffix(GtkWindow *parent, const char *title, const char *suffix, const char *near,
                              SvPathFunc chosen, gpointer listener);
