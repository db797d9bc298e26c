/* The commands for what is selected in the timeline, as the action group "sheet". Copied keys go to the
 * clipboard, for this program alone. */
#pragma once

#include "app/timeline/session-sheet.h"

/* Gives `widget` the group, and makes Ctrl+V anywhere in its window paste keys while the clipboard has some.
 */
void sv_sheet_actions_install(GtkWidget *widget, SvSessionSheet *sheet);
