#include "app/viewport/panels/section-panel.h"

#include "app/viewport/controls.h"
#include "app/viewport/panels/section-row.h"
#include "base/error.h"

static void update(GtkWidget *panel)
{
    if (!gtk_widget_get_mapped(panel))
        return;
    for (GtkWidget *child = gtk_widget_get_first_child(panel); SV_IS_SECTION_ROW(child);
         child = gtk_widget_get_next_sibling(child))
        sv_section_row_update(SV_SECTION_ROW(child));
}

GtkWidget *sv_section_panel_new(SvCanvas *canvas)
{
    GtkWidget *panel = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    for (int i = 0; i < SV_MAX_SECTIONS; i++)
        gtk_box_append(GTK_BOX(panel), sv_section_row_new(canvas, i));
    GtkWidget *cutaway = g_object_new(
        GTK_TYPE_CHECK_BUTTON, "label", _("Cut away a corner"), "action-name", "viewport.cutaway",
        "tooltip-text", _("Remove only what lies beyond all the planes"), "hexpand", TRUE, NULL);
    GtkWidget *add =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Add Plane"), "action-name", "viewport.add-section", NULL);
    gtk_box_append(GTK_BOX(panel), sv_control_row(12, cutaway, add, NULL));

    g_signal_connect_after(panel, "map", G_CALLBACK(update), NULL);
    g_signal_connect_object(sv_canvas_get_session(canvas), "document-changed", G_CALLBACK(update), panel,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(sv_canvas_get_session(canvas), "time-changed", G_CALLBACK(update), panel,
                            G_CONNECT_SWAPPED);
    return panel;
}
