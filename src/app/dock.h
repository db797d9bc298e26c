/* Arranges the tree and the inspector around the centre of the window, to suit its width. No panel ever lies
 * over the centre.
 *
 *   wide                      medium               narrow
 *   tree | centre | insp.     centre | tree        centre
 *                                    | insp.       tree | insp.
 *
 * Both panels fold away when the window becomes narrow, and come back as they were when it widens. */
#pragma once

#include <gtk/gtk.h>

#define SV_TYPE_DOCK (sv_dock_get_type())
G_DECLARE_FINAL_TYPE(SvDock, sv_dock, SV, DOCK, GtkWidget)

typedef enum {
    SV_DOCK_TREE,
    SV_DOCK_INSPECTOR,
    SV_DOCK_PANEL_COUNT,
} SvDockPanel;

/* `tree` is an SvTreePanel, and `width` is what it is likely to be given. */
SvDock *sv_dock_new(GtkPaned *centre, GtkWidget *tree, GtkWidget *inspector, int width);

/* The widget around a panel, whose "visible" shows and hides it. */
GtkWidget *sv_dock_get_slot(SvDock *self, SvDockPanel panel);
