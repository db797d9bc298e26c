/* What the user chooses once for every window. Each preference is text, which lasts from one start to the
 * next in settings.ini. It is the state of an action of the application, named below, so listen to
 * "action-state-changed". */
#pragma once

#include <gio/gio.h>

#define SV_PREFERENCE_COLOUR_SCHEME "colour-scheme" /* "system", "light" or "dark" */
#define SV_PREFERENCE_OPENSCAD "openscad"           /* the program that runs .scad files; empty for our own */
#define SV_PREFERENCE_EDITOR "editor"               /* see source/editor.h */
#define SV_PREFERENCE_SIZE "size"                   /* "WIDTH HEIGHT", perhaps followed by "maximised" */

void sv_preferences_install(GApplication *application);

char *sv_preference_get(GApplication *application, const char *name);

/* The first remembers the value, and the second keeps it for this process alone. */
void sv_preference_set(GApplication *application, const char *name, const char *value);
void sv_preference_override(GApplication *application, const char *name, const char *value);
