#include "app/parameters/parameter-panel.h"

#include "app/parameters/parameter-row.h"

#define STEP_PAUSE (G_USEC_PER_SEC * 3 / 4) /* a longer pause between steps starts a new undo entry */

enum {
    MOST_UNFOLDED = 40 /* with more parameters than this, only the first group starts unfolded */
};

struct _SvParameterPanel {
    GtkBox parent_instance;
    SvParameterList *list;
    GPtrArray *rows;      /* SvParameterRow; a folded group has none until it is first unfolded */
    GHashTable *unfolded; /* from a group's name to whether the user left it so */

    /* The latest change, which the next may continue. */
    const SvParameterRow *changed_row;
    SvEditPhase phase;
    gint64 change_time;
};

G_DEFINE_FINAL_TYPE(SvParameterPanel, sv_parameter_panel, GTK_TYPE_BOX)

static void on_edited(SvParameterPanel *self, SvEditPhase phase, SvParameterRow *row)
{
    const SvParameter *parameter = sv_parameter_row_get_parameter(row);
    const gint64 now = g_get_monotonic_time();
    const bool continues =
        row == self->changed_row &&
        (self->phase == SV_EDIT_PREVIEW ||
         (self->phase == SV_EDIT_STEP && phase == SV_EDIT_STEP && now - self->change_time < STEP_PAUSE));
    const bool is_new =
        !sv_setting_equal(sv_parameter_row_get_value(row), sv_parameter_list_get(self->list, parameter));
    self->changed_row = is_new || continues ? row : NULL;
    self->phase = phase;
    self->change_time = now;
    sv_parameter_list_set(self->list, parameter, sv_parameter_row_get_value(row), continues);
}

static void show_row(SvParameterPanel *self, SvParameterRow *row)
{
    sv_parameter_row_show(row, sv_parameter_list_get(self->list, sv_parameter_row_get_parameter(row)));
}

static GtkWidget *new_rows(SvParameterPanel *self, const char *group)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(box, "parameter-rows");
    for (size_t i = 0; i < sv_parameter_list_count(self->list); i++) {
        const SvParameter *parameter = sv_parameter_list_at(self->list, i);
        if (!g_str_equal(parameter->group, group))
            continue;
        SvParameterRow *row = sv_parameter_row_new(parameter);
        show_row(self, row);
        g_signal_connect_object(row, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
        g_ptr_array_add(self->rows, row);
        gtk_box_append(GTK_BOX(box), GTK_WIDGET(row));
    }
    return box;
}

static void on_folded(SvParameterPanel *self, GParamSpec *property G_GNUC_UNUSED, GtkExpander *expander)
{
    const char *group = gtk_label_get_text(GTK_LABEL(gtk_expander_get_label_widget(expander)));
    const gboolean unfolded = gtk_expander_get_expanded(expander);
    g_hash_table_insert(self->unfolded, g_strdup(group), GINT_TO_POINTER(unfolded));
    if (unfolded && !gtk_expander_get_child(expander))
        gtk_expander_set_child(expander, new_rows(self, group));
}

static GtkWidget *new_group(SvParameterPanel *self, const char *group, bool unfolded)
{
    if (!*group) {
        GtkWidget *rows = new_rows(self, group);
        gtk_widget_add_css_class(rows, "untitled");
        return rows;
    }
    GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", group, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "css-classes", (const char *[]){"heading", NULL}, NULL);
    GtkExpander *expander = g_object_new(GTK_TYPE_EXPANDER, "label-widget", title, NULL);
    g_signal_connect_swapped(expander, "notify::expanded", G_CALLBACK(on_folded), self);
    gpointer chosen;
    gtk_expander_set_expanded(expander, g_hash_table_lookup_extended(self->unfolded, group, NULL, &chosen)
                                            ? GPOINTER_TO_INT(chosen)
                                            : unfolded);
    return GTK_WIDGET(expander);
}

/* A field applies what was typed when it loses the focus. That has to happen now, while its parameter is
 * there: GTK would keep the removed row until the next frame. */
static void remove_rows(SvParameterPanel *self)
{
    if (gtk_widget_get_focus_child(GTK_WIDGET(self)))
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    g_ptr_array_set_size(self->rows, 0);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
        gtk_box_remove(GTK_BOX(self), child);
}

static void add_groups(SvParameterPanel *self)
{
    const size_t count = sv_parameter_list_count(self->list);
    if (count == 0)
        g_hash_table_remove_all(self->unfolded);
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < count; i++) {
        char *name = sv_parameter_list_at(self->list, i)->group;
        if (!g_hash_table_add(listed, name))
            continue;
        GtkWidget *group = new_group(self, name, i == 0 || count <= MOST_UNFOLDED);
        gtk_widget_add_css_class(group, "parameter-group");
        gtk_box_append(GTK_BOX(self), group);
    }
}

static void refresh(SvParameterPanel *self)
{
    for (guint i = 0; i < self->rows->len; i++)
        show_row(self, self->rows->pdata[i]);
}

GtkWidget *sv_parameter_panel_new(SvParameterList *list)
{
    SvParameterPanel *self =
        g_object_new(SV_TYPE_PARAMETER_PANEL, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->list = g_object_ref(list);
    g_signal_connect_object(list, "retiring", G_CALLBACK(remove_rows), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(list, "declared", G_CALLBACK(add_groups), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(list, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    add_groups(self);
    return GTK_WIDGET(self);
}

static void sv_parameter_panel_finalize(GObject *object)
{
    SvParameterPanel *self = SV_PARAMETER_PANEL(object);
    g_ptr_array_unref(self->rows);
    g_hash_table_unref(self->unfolded);
    g_object_unref(self->list);
    G_OBJECT_CLASS(sv_parameter_panel_parent_class)->finalize(object);
}

static void sv_parameter_panel_class_init(SvParameterPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_parameter_panel_finalize;
}

static void sv_parameter_panel_init(SvParameterPanel *self)
{
    self->rows = g_ptr_array_new();
    self->unfolded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}
