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

GdkRectangle sv_furniture_room(const SvFurniture *furniture, const GtkWidget *piece, int width, int height)
{
    const int left = natural_width(furniture->tools), beside_tools = width - left;
    const int between = beside_tools - natural_width(furniture->compass);
    if (piece == furniture->options)
        return (GdkRectangle){left, 0, between, height};

    const int top = MAX(height_within(furniture->options, between), height_within(furniture->compass, width));
    const int floor = height - height_within(furniture->view_bar, width);
    if (piece == furniture->tools && width < natural_width(furniture->view_bar) + 2 * left)
        return (GdkRectangle){0, 0, left, floor};
    if (piece == furniture->notice)
        return (GdkRectangle){left, top, beside_tools, floor - top};
    if (piece == furniture->legend)
        return (GdkRectangle){left, top, beside_tools,
                              floor - height_within(furniture->notice, beside_tools) - top};
    return (GdkRectangle){0, 0, width, height};
}
