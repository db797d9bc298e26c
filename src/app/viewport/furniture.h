/* Shares out the viewport among the bars and cards that lie over the picture, so that none covers another.
 *
 *   tools   options   compass
 *   tools             legend
 *   tools   notice
 *           view bar
 */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    GtkWidget *tools, *options, *compass, *legend, *notice, *view_bar;
} SvFurniture;

/* The part of a viewport of that size in which `piece` may align itself. */
GdkRectangle sv_furniture_room(const SvFurniture *furniture, const GtkWidget *piece, int width, int height);
