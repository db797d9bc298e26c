/* A window on one document: its files, its title and its header bar, around the workspace. */
#pragma once

#include "app/session.h"
#include "formats/document/draft.h"

#include <adwaita.h>

#define SV_TYPE_WINDOW (sv_window_get_type())
G_DECLARE_FINAL_TYPE(SvWindow, sv_window, SV, WINDOW, AdwApplicationWindow)

/* It shows the welcome page. `definitions` are OpenSCAD's "name=value", and may be NULL. */
SvWindow *sv_window_new(GtkApplication *application, const char *const *definitions);

SvSession *sv_window_get_session(SvWindow *self);

/* These use another window when this one has unsaved changes. A NULL `name` is the first example. */
void sv_window_open(SvWindow *self, const char *path);
void sv_window_open_example(SvWindow *self, const char *name);

/* As sv_loader_open_with_set(), in a new window. */
void sv_window_open_with_set(SvWindow *self, const char *path, const char *parameter_file,
                             const char *parameter_set);

/* Opens a draft, which it takes over, as unsaved work: here if the window is unused, or else in a new one. */
void sv_window_recover(SvWindow *self, SvDraft *draft);

/* Closes without asking, and leaves unsaved work to be recovered. */
void sv_window_abandon(SvWindow *self);
