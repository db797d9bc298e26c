/* The ruler and the channels of the timeline. Dragging scrubs, moves a key, or moves the end of a step; a
 * click selects a step or goes to a key, and the secondary button edits a key. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_CHANNEL_EDITOR (sv_channel_editor_get_type())
G_DECLARE_FINAL_TYPE(SvChannelEditor, sv_channel_editor, SV, CHANNEL_EDITOR, GtkWidget)

/* `scroll` is the vertical adjustment of the scrolled window that will hold it, so that the ruler can stay.
 */
GtkWidget *sv_channel_editor_new(SvSession *session, GtkAdjustment *scroll);

/* Whether anything has a channel. */
bool sv_channel_editor_has_channels(SvChannelEditor *self);
