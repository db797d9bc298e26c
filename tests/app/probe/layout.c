#include "tests/app/probe/layout.h"

#include "tests/app/probe/widgets.h"

#define SLACK 1.5F /* in pixels */

typedef struct {
    GtkWidget *widget;
    graphene_rect_t seen;
} Item;

typedef struct {
    GtkWidget *window;
    GArray *items;
    GString *faults;
} Survey;

static bool is_item(GtkWidget *widget)
{
    const char *css_name = gtk_widget_get_css_name(widget);
    return GTK_IS_BUTTON(widget) || GTK_IS_EDITABLE(widget) || GTK_IS_LABEL(widget) || GTK_IS_SCALE(widget) ||
           g_str_equal(css_name, "compass") || g_str_equal(css_name, "toast");
}

static void name(Survey *survey, GtkWidget *widget, const char *sequel)
{
    g_autofree char *text = sv_probe_text(widget);
    const char *tooltip = gtk_widget_get_tooltip_text(widget);
    g_string_append_printf(survey->faults, "%s '%s'%s", G_OBJECT_TYPE_NAME(widget),
                           *text || !tooltip ? text : tooltip, sequel);
}

static bool is_cut_off(GtkWidget *widget, const graphene_rect_t *bounds, const graphene_rect_t *seen)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    GtkPolicyType sideways = GTK_POLICY_NEVER, upright = GTK_POLICY_NEVER;
    if (scroller)
        gtk_scrolled_window_get_policy(GTK_SCROLLED_WINDOW(scroller), &sideways, &upright);
    if (graphene_rect_get_area(bounds) == 0 || (scroller && seen->size.height == 0))
        return false;
    return (sideways == GTK_POLICY_NEVER && seen->size.width < bounds->size.width - SLACK) ||
           (upright == GTK_POLICY_NEVER && seen->size.height < bounds->size.height - SLACK);
}

static void add_item(Survey *survey, Item item)
{
    for (guint i = 0; i < survey->items->len; i++) {
        const Item *other = &g_array_index(survey->items, Item, i);
        graphene_rect_t common;
        if (graphene_rect_intersection(&item.seen, &other->seen, &common) && common.size.width > SLACK &&
            common.size.height > SLACK) {
            name(survey, item.widget, " covers ");
            name(survey, other->widget, "; ");
        }
    }
    g_array_append_val(survey->items, item);
}

static void survey_below(Survey *survey, GtkWidget *parent, graphene_rect_t clip)
{
    for (GtkWidget *child = gtk_widget_get_first_child(parent); child;
         child = gtk_widget_get_next_sibling(child)) {
        graphene_rect_t bounds, seen;
        if (!gtk_widget_get_mapped(child) || GTK_IS_NATIVE(child) ||
            !gtk_widget_compute_bounds(child, survey->window, &bounds))
            continue;
        graphene_rect_intersection(&bounds, &clip, &seen);
        if (!is_item(child)) {
            survey_below(survey, child, gtk_widget_get_overflow(child) == GTK_OVERFLOW_HIDDEN ? seen : clip);
            continue;
        }
        if (is_cut_off(child, &bounds, &seen))
            name(survey, child, " is cut off; ");
        add_item(survey, (Item){child, seen});
    }
}

char *sv_probe_layout_faults(GtkWindow *window)
{
    GtkWidget *widget = GTK_WIDGET(window);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    Survey survey = {widget, items, g_string_new(NULL)};
    survey_below(
        &survey, widget,
        GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget), (float)gtk_widget_get_height(widget)));
    return g_string_free(survey.faults, FALSE);
}
