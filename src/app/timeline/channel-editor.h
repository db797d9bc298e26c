/* The ruler and the channels of the timeline: the widget that shows a session's dope sheet, and takes the
 * pointer and the keys for it. It needs the actions of app/timeline/sheet-actions.h on an ancestor. */
#pragma once

#include "app/timeline/session-sheet.h"
#include "app/timeline/time-zoom.h"

#define SV_TYPE_CHANNEL_EDITOR (sv_channel_editor_get_type())
G_DECLARE_FINAL_TYPE(SvChannelEditor, sv_channel_editor, SV, CHANNEL_EDITOR, GtkWidget)

/* `scroll` is the vertical adjustment of the scrolled window that will hold it, so that the ruler can stay.
 * `menu` is for the secondary button. */
GtkWidget *sv_channel_editor_new(SvSessionSheet *sheet, SvTimeZoom *zoom, GtkAdjustment *scroll,
                                 GMenuModel *menu);
