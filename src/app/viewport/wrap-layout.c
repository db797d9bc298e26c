#include "app/viewport/wrap-layout.h"

enum {
    SPACING = 3
};

struct _SvWrapLayout {
    GtkLayoutManager parent_instance;
};

G_DEFINE_FINAL_TYPE(SvWrapLayout, sv_wrap_layout, GTK_TYPE_LAYOUT_MANAGER)

/* The children from `first` up to `end`, which may be NULL. */
typedef struct {
    GtkWidget *first, *end;
    int width, height;
} Row;

static GtkWidget *shown_from(GtkWidget *child)
{
    while (child && !gtk_widget_should_layout(child))
        child = gtk_widget_get_next_sibling(child);
    return child;
}

static GtkWidget *next_shown(GtkWidget *child)
{
    return shown_from(gtk_widget_get_next_sibling(child));
}

/* Its natural width, or as near to `room` as it can shrink. */
static int width_within(GtkWidget *child, int room)
{
    int least, natural;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, &natural, NULL, NULL);
    return MAX(least, MIN(natural, room));
}

static Row with_next_child(Row row, int room)
{
    const int width = width_within(row.end, room);
    int height;
    gtk_widget_measure(row.end, GTK_ORIENTATION_VERTICAL, width, NULL, &height, NULL, NULL);
    return (Row){row.first, next_shown(row.end), row.width + (row.end == row.first ? 0 : SPACING) + width,
                 MAX(row.height, height)};
}

/* As many children as fit in `room`, and at least one. */
static Row row_from(GtkWidget *first, int room)
{
    Row row = {first, first, 0, 0}, before_label = row;
    while (row.end) {
        const Row longer = with_next_child(row, room);
        if (longer.width > room && row.end != first)
            return before_label.end != first ? before_label : row;
        if (!GTK_IS_LABEL(row.end))
            before_label = longer;
        row = longer;
    }
    return row;
}

static void measure(GtkLayoutManager *layout G_GNUC_UNUSED, GtkWidget *widget, GtkOrientation orientation,
                    int for_size, int *least, int *natural, int *least_baseline G_GNUC_UNUSED,
                    int *natural_baseline G_GNUC_UNUSED)
{
    GtkWidget *first = shown_from(gtk_widget_get_first_child(widget));
    *least = 0;
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        for (GtkWidget *child = first; child; child = next_shown(child))
            *least = MAX(*least, width_within(child, 0));
        *natural = row_from(first, G_MAXINT).width;
        return;
    }
    for (Row row = {.end = first}; row.end;) {
        row = row_from(row.end, for_size < 0 ? G_MAXINT : for_size);
        *least += row.height + (row.end ? SPACING : 0);
    }
    *natural = *least;
}

static void allocate(GtkLayoutManager *layout G_GNUC_UNUSED, GtkWidget *widget, int width,
                     int height G_GNUC_UNUSED, int baseline G_GNUC_UNUSED)
{
    int y = 0;
    for (Row row = {.end = shown_from(gtk_widget_get_first_child(widget))}; row.end;) {
        row = row_from(row.end, width);
        int x = (width - row.width) / 2;
        for (GtkWidget *child = row.first; child != row.end; child = next_shown(child)) {
            const GtkAllocation place = {x, y, width_within(child, width), row.height};
            gtk_widget_size_allocate(child, &place, -1);
            x += place.width + SPACING;
        }
        y += row.height + SPACING;
    }
}

static GtkSizeRequestMode get_request_mode(GtkLayoutManager *layout G_GNUC_UNUSED,
                                           GtkWidget *widget G_GNUC_UNUSED)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

GtkLayoutManager *sv_wrap_layout_new(void)
{
    return g_object_new(SV_TYPE_WRAP_LAYOUT, NULL);
}

static void sv_wrap_layout_class_init(SvWrapLayoutClass *class)
{
    GTK_LAYOUT_MANAGER_CLASS(class)->get_request_mode = get_request_mode;
    GTK_LAYOUT_MANAGER_CLASS(class)->measure = measure;
    GTK_LAYOUT_MANAGER_CLASS(class)->allocate = allocate;
}

static void sv_wrap_layout_init(SvWrapLayout *self G_GNUC_UNUSED)
{
}
