/* Asks what is to become of the expressions that an edit overrides, and commits or cancels the edit. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* A handler for the session's "overriding". */
void sv_ask_about_overrides(SvSession *session, const SvDocument *edited, const char *label,
                            GtkWindow *window);
