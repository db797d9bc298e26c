/* Shows the line of a source that made the selected node, or that a message is about, beside the calls that
 * led there. It opens by itself for a selection, unless the user has closed it. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_SOURCE_PANE (sv_source_pane_get_type())
G_DECLARE_FINAL_TYPE(SvSourcePane, sv_source_pane, SV, SOURCE_PANE, GtkBox)

/* It starts hidden. */
SvSourcePane *sv_source_pane_new(SvSession *session);

/* Opens or closes it at the user's wish. With no line to show, it opens at the top of the session's file. */
void sv_source_pane_toggle(SvSourcePane *self);
