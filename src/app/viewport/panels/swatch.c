#include "app/viewport/panels/swatch.h"

#define SIZE 12

static void draw(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width G_GNUC_UNUSED,
                 int height G_GNUC_UNUSED, gpointer data)
{
    const uint32_t rgb = GPOINTER_TO_UINT(data);
    cairo_set_source_rgb(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
    cairo_paint(cr);
}

GtkWidget *sv_swatch_new(uint32_t rgb)
{
    GtkWidget *swatch =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SIZE, "content-height", SIZE, "valign",
                     GTK_ALIGN_CENTER, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), draw, GUINT_TO_POINTER(rgb), NULL);
    return swatch;
}
