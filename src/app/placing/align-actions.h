/* The "place" actions, which align, centre and drop the selection, and the menu that offers them. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

void sv_align_actions_install(GtkWindow *window, SvSession *session);

/* The items have their keys as "accel". */
void sv_align_menu_fill(GMenu *menu);
