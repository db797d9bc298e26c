#include "tests/app/probe/widgets.h"

#include <gdk/x11/gdkx.h>
#include <math.h>

GtkWindow *sv_probe_window(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
        if (gtk_widget_get_visible(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

static bool has_accessible_label(GtkWidget *widget, const char *name)
{
    g_autofree char *difference =
        gtk_test_accessible_check_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name);
    return difference == NULL;
}

static bool has_action(GtkWidget *widget, const char *name)
{
    const char *action =
        GTK_IS_ACTIONABLE(widget) ? gtk_actionable_get_action_name(GTK_ACTIONABLE(widget)) : NULL;
    if (!action)
        return false;
    g_autofree char *detailed =
        g_action_print_detailed_name(action, gtk_actionable_get_action_target_value(GTK_ACTIONABLE(widget)));
    return g_str_equal(detailed, name);
}

static bool is_named(GtkWidget *widget, const char *name)
{
    return g_str_equal(gtk_widget_get_name(widget), name) ||
           g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
           (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), name)) ||
           has_action(widget, name) || has_accessible_label(widget, name);
}

/* Adds the outermost widgets of that name below `parent`. */
static void collect(GtkWidget *parent, const char *name, GPtrArray *found)
{
    for (GtkWidget *child = gtk_widget_get_first_child(parent); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_get_mapped(child))
            continue;
        if (is_named(child, name))
            g_ptr_array_add(found, child);
        else
            collect(child, name, found);
    }
}

static GtkWidget *find_below(GtkWidget *parent, char *const *steps)
{
    if (!steps[0])
        return parent;
    g_auto(GStrv) parts = g_strsplit(steps[0], "#", 2);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    collect(parent, parts[0], found);
    for (guint i = 0; i < found->len; i++) {
        const bool wanted = !parts[1] || g_ascii_strtoull(parts[1], NULL, 10) == i;
        GtkWidget *widget = wanted ? find_below(found->pdata[i], steps + 1) : NULL;
        if (widget)
            return widget;
    }
    return NULL;
}

GtkWidget *sv_probe_find(const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    GtkWindow *window = sv_probe_window();
    return window ? find_below(GTK_WIDGET(window), steps) : NULL;
}

static bool is_in_sight(GtkWidget *widget)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t bounds;
    if (!scroller || gtk_widget_get_native(scroller) != gtk_widget_get_native(widget))
        return true;
    return gtk_widget_compute_bounds(widget, scroller, &bounds) &&
           gtk_widget_contains(scroller, bounds.origin.x + bounds.size.width / 2,
                               bounds.origin.y + bounds.size.height / 2);
}

bool sv_probe_locate(GtkWidget *widget, GdkRectangle *place)
{
    GtkNative *native = gtk_widget_get_native(widget);
    graphene_rect_t bounds;
    if (!gtk_widget_compute_bounds(widget, GTK_WIDGET(native), &bounds) || !is_in_sight(widget))
        return false;

    double x, y;
    gtk_native_get_surface_transform(native, &x, &y);
    Display *display = gdk_x11_display_get_xdisplay(gtk_widget_get_display(widget));
    Window child;
    XTranslateCoordinates(display, gdk_x11_surface_get_xid(gtk_native_get_surface(native)),
                          DefaultRootWindow(display), (int)lround(x + bounds.origin.x),
                          (int)lround(y + bounds.origin.y), &place->x, &place->y, &child);
    place->width = (int)lroundf(bounds.size.width);
    place->height = (int)lroundf(bounds.size.height);
    return true;
}

static char *own_text(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget))
        return g_strdup(gtk_label_get_text(GTK_LABEL(widget)));
    if (GTK_IS_TEXT(widget))
        return g_strdup(gtk_editable_get_text(GTK_EDITABLE(widget)));
    if (!GTK_IS_TEXT_VIEW(widget))
        return NULL;

    /* Of a text view, the line that has the cursor, if it is in sight. */
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget));
    GtkTextIter start, end;
    gtk_text_buffer_get_iter_at_mark(buffer, &start, gtk_text_buffer_get_insert(buffer));
    gtk_text_iter_set_line_offset(&start, 0);
    GdkRectangle line, visible;
    gtk_text_view_get_iter_location(GTK_TEXT_VIEW(widget), &start, &line);
    gtk_text_view_get_visible_rect(GTK_TEXT_VIEW(widget), &visible);
    if (line.y < visible.y || line.y + line.height > visible.y + visible.height)
        return NULL;
    end = start;
    if (!gtk_text_iter_ends_line(&end))
        gtk_text_iter_forward_to_line_end(&end);
    return gtk_text_iter_get_text(&start, &end);
}

static void append_text(GtkWidget *widget, GString *all)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    g_autofree char *text = own_text(widget);
    if (text && *text)
        g_string_append_printf(all, "%s%s", all->len > 0 ? "|" : "", text);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        append_text(child, all);
}

char *sv_probe_text(GtkWidget *widget)
{
    GString *all = g_string_new(NULL);
    append_text(widget, all);
    return g_string_free(all, FALSE);
}
