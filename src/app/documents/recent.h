/* The files that were opened or saved lately, kept in the desktop's shared list. */
#pragma once

#include <gtk/gtk.h>

void sv_recent_add(const char *path);

/* Up to `limit` paths, the latest first. GtkRecentManager::changed tells when they change. */
GStrv sv_recent_paths(size_t limit);

/* A menu of them that keeps itself current. Its items activate "win.open-path". */
GMenuModel *sv_recent_menu_new(void);
