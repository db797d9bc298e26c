/* Opens a source in the user's text editor. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* `command` is split as a shell would split it, but no shell runs. In its words, %f then becomes the file, %l
 * the line and %% a percent sign; without %f the file is added last. An empty command means the desktop's
 * editor for plain text. `context` may be NULL. */
bool sv_editor_open(const char *command, const char *path, unsigned line, GAppLaunchContext *context,
                    GError **error);
