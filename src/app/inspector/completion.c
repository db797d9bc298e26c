#include "app/inspector/completion.h"

#include "app/widgets.h"
#include "model/parameters/table.h"

enum {
    MOST_OFFERED = 8,
    LONGEST_VALUE = 14,
};

typedef struct {
    GtkEditable *text;
    GtkWidget *popover; /* NULL until there is something to offer */
    GtkListBox *list;
    GtkWidget *box;
    int start, end; /* of the name being typed, in characters */
    guint idle;

} Completion;

static void hide(Completion *self)
{
    g_clear_handle_id(&self->idle, g_source_remove);
    if (self->popover)
        gtk_widget_hide(self->popover);
}

static void take(Completion *self, GtkListBoxRow *row)
{
    int position = self->start;
    gtk_editable_delete_text(self->text, self->start, self->end);
    gtk_editable_insert_text(self->text, gtk_widget_get_name(GTK_WIDGET(row)), -1, &position);
    gtk_editable_set_position(self->text, position);
    hide(self);
}

static void make_popover(Completion *self)
{
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE, NULL);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(take), self);
    self->popover = g_object_new(GTK_TYPE_POPOVER, "autohide", FALSE, "has-arrow", FALSE, "can-focus", FALSE,
                                 "child", self->list, NULL);
    gtk_widget_add_css_class(self->popover, "completion");
    gtk_widget_set_parent(self->popover, self->box);
}

static void offer(Completion *self, const SvDocumentParameter *parameter)
{
    g_autofree char *value = parameter->value.kind == SV_SETTING_NUMBER
                                 ? sv_quantity_format(parameter->value.numbers[0], 6)
                                 : sv_setting_format(&parameter->value);
    GtkBox *line = g_object_new(GTK_TYPE_BOX, "spacing", 12, NULL);
    gtk_box_append(
        line, g_object_new(GTK_TYPE_LABEL, "label", parameter->name, "xalign", 0.0, "hexpand", TRUE, NULL));
    gtk_box_append(line, g_object_new(GTK_TYPE_LABEL, "label", value, "ellipsize", PANGO_ELLIPSIZE_END,
                                      "max-width-chars", LONGEST_VALUE, "css-classes",
                                      (const char *[]){"dim-label", "numeric", NULL}, NULL));
    gtk_list_box_append(self->list, g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", parameter->name, "child",
                                                 line, "focus-on-click", FALSE, NULL));
}

/* The part of a name that stands before the cursor. */
static char *find_typed(Completion *self)
{
    self->end = gtk_editable_get_position(self->text);
    g_autofree char *before = gtk_editable_get_chars(self->text, 0, self->end);
    const char *start = before + strlen(before);
    while (start > before && (g_ascii_isalnum(start[-1]) || start[-1] == '_'))
        start--;
    self->start = self->end - (int)strlen(start);

    /* After a dot it is a member, and after a number a unit. */
    const char *mark = start;
    while (mark > before && mark[-1] == ' ')
        mark--;
    return g_strdup(
        g_ascii_isdigit(*start) || (mark > before && (mark[-1] == '.' || g_ascii_isdigit(mark[-1]))) ? ""
                                                                                                     : start);
}

static void update(gpointer data)
{
    Completion *self = data;
    self->idle = 0;
    SvSession *session = sv_widget_get_session(self->box);
    g_autofree char *typed = find_typed(self);
    if (!session || !*typed || !(gtk_widget_get_state_flags(self->box) & GTK_STATE_FLAG_FOCUS_WITHIN) ||
        gtk_editable_get_selection_bounds(self->text, NULL, NULL)) {
        hide(self);
        return;
    }
    if (!self->popover)
        make_popover(self);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));

    const SvParameterTable *table = sv_session_get_document(session)->parameters;
    const bool is_complete = sv_parameter_find(table, typed) != NULL;
    int count = 0;
    for (size_t i = 0; i < sv_parameter_count(table) && count < MOST_OFFERED; i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(table, i);
        if (g_ascii_strncasecmp(parameter->name, typed, strlen(typed)) == 0 &&
            !g_str_equal(parameter->name, typed)) {
            offer(self, parameter);
            count++;
        }
    }
    gtk_list_box_select_row(self->list, is_complete ? NULL : gtk_list_box_get_row_at_index(self->list, 0));
    gtk_widget_set_visible(self->popover, count > 0);
}

/* The cursor moves only after the text has changed. */
static void on_changed(Completion *self)
{
    if (!self->idle && gtk_widget_get_state_flags(self->box) & GTK_STATE_FLAG_FOCUS_WITHIN)
        self->idle = g_idle_add_once(update, self);
}

static gboolean on_key_pressed(Completion *self, guint key)
{
    if (self->idle) {
        g_source_remove(self->idle);
        update(self);
    }
    if (!self->popover || !gtk_widget_get_visible(self->popover))
        return GDK_EVENT_PROPAGATE;
    GtkListBoxRow *chosen = gtk_list_box_get_selected_row(self->list);
    if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        const int index = chosen ? gtk_list_box_row_get_index(chosen) + (key == GDK_KEY_Up ? -1 : 1) : 0;
        GtkListBoxRow *next = gtk_list_box_get_row_at_index(self->list, MAX(index, 0));
        gtk_list_box_select_row(self->list, next ? next : chosen);
        return GDK_EVENT_STOP;
    }
    const bool takes = chosen && (key == GDK_KEY_Tab || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter);
    if (takes)
        take(self, chosen);
    else if (key == GDK_KEY_Escape || key == GDK_KEY_Left || key == GDK_KEY_Right || key == GDK_KEY_Home ||
             key == GDK_KEY_End)
        hide(self);
    return (takes && key == GDK_KEY_Tab) || key == GDK_KEY_Escape;
}

static void free_completion(gpointer data)
{
    Completion *self = data;
    g_clear_handle_id(&self->idle, g_source_remove);
    g_free(self);
}

void sv_completion_attach(GtkBox *box, GtkEditable *text)
{
    Completion *self = g_new0(Completion, 1);
    self->box = GTK_WIDGET(box);
    self->text = text;
    g_object_set_data_full(G_OBJECT(box), "completion", self, free_completion);
    g_signal_connect_swapped(text, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(box, "unmap", G_CALLBACK(hide), self);

    /* The controller that was added last is asked first. */
    GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(hide), self);
    gtk_widget_add_controller(self->box, keys);
    gtk_widget_add_controller(self->box, focus);
}

GtkWidget *sv_expression_entry_new(const char *label, GtkEntry **entry)
{
    GtkBox *box = g_object_new(GTK_TYPE_BOX, NULL);
    *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 4, "enable-undo", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(*entry), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    gtk_box_append(box, GTK_WIDGET(*entry));
    sv_completion_attach(box, GTK_EDITABLE(*entry));
    return GTK_WIDGET(box);
}
