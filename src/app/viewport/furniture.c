#include "app/viewport/furniture.h"

static int natural_width(GtkWidget *piece)
{
    int width;
    gtk_widget_measure(piece, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width, NULL, NULL);
    return width;
}

static int height_within(GtkWidget *piece, int room)
{
    int least, natural, height;
    gtk_widget_measure(piece, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL, NULL);
    gtk_widget_measure(piece, GTK_ORIENTATION_VERTICAL, MAX(least, MIN(natural, room)), NULL, &height, NULL,
                       NULL);
    return height;
}

/* The least width at which a bar that wraps takes no more rows than it does in `room`. */
static int snug_width(GtkWidget *bar, int room)
{
    const int height = height_within(bar, room);
    int too_narrow = 0, wide_enough = MIN(room, natural_width(bar));
    if (wide_enough < room)
        return wide_enough;
    gtk_widget_measure(bar, GTK_ORIENTATION_HORIZONTAL, -1, &too_narrow, NULL, NULL, NULL);
    while (wide_enough - too_narrow > 4) {
        const int width = (too_narrow + wide_enough) / 2;
        if (height_within(bar, width) > height)
            too_narrow = width;
        else
            wide_enough = width;
    }
    return wide_enough;
}

GdkRectangle sv_furniture_room(const SvFurniture *furniture, const GtkWidget *piece, int width, int height)
{
    const int left = natural_width(furniture->tools), beside_tools = width - left;
    const int between = beside_tools - natural_width(furniture->compass);
    if (piece == furniture->options) {
        const int snug = snug_width(furniture->options, between);
        return (GdkRectangle){left + (between - snug) / 2, 0, snug, height};
    }

    const int top = MAX(height_within(furniture->options, between), height_within(furniture->compass, width));
    const int floor = height - height_within(furniture->view_bar, width);
    if (piece == furniture->tools && width < natural_width(furniture->view_bar) + 2 * left)
        return (GdkRectangle){0, 0, left, floor};
    if (piece == furniture->notice)
        return (GdkRectangle){left, top, beside_tools - left, floor - top};
    if (piece == furniture->legend)
        return (GdkRectangle){left, top, beside_tools,
                              floor - height_within(furniture->notice, beside_tools - left) - top};
    return (GdkRectangle){0, 0, width, height};
}
