#include "app/inspector/drive-button.h"

#include "app/inspector/completion.h"
#include "app/widgets.h"
#include "base/error.h"
#include "model/parameters/driver.h"

typedef enum {
    REQUEST_NONE,
    REQUEST_ENTRY,
    REQUEST_NO_EXPRESSION,
    REQUEST_KEY,
    REQUEST_NO_KEYS,
} Request;

struct _SvDriveButton {
    GtkBox parent_instance;
    SvProperty property;
    SvNode *node; /* that is shown */
    GtkWidget *button;
    GtkLabel *caption;

    /* NULL until it is first opened. */
    GtkPopover *popover;
    GtkEntry *text;
    GtkLabel *refusal;
    GtkWidget *add_key, *remove_keys;

    Request request;
    SvEntry entry;
};

G_DEFINE_FINAL_TYPE(SvDriveButton, sv_drive_button, GTK_TYPE_BOX)

static void request(SvDriveButton *self, Request what)
{
    gtk_popover_popdown(self->popover);
    self->request = what;
    g_signal_emit_by_name(self, "edited", SV_EDIT_COMMIT);
    self->request = REQUEST_NONE;
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
}

bool sv_drive_button_apply(SvDriveButton *self, SvDocument *draft, SvNode *node)
{
    SvSession *session = sv_widget_get_session(GTK_WIDGET(self));
    if (self->request == REQUEST_ENTRY) {
        sv_entry_define(&self->entry, sv_edit_parameters(draft), sv_session_get_time(session));
        sv_entry_assign(&self->entry, node, self->property, NULL);
    } else if (self->request == REQUEST_NO_EXPRESSION) {
        sv_node_set_expression(node, self->property, NULL);
    } else if (self->request == REQUEST_KEY) {
        sv_node_key_property(node, self->property, sv_session_finite_time(session));
    } else if (self->request == REQUEST_NO_KEYS) {
        sv_node_set_keys(node, self->property, NULL);
    }
    return self->request != REQUEST_NONE;
}

static void on_entered(SvDriveButton *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->text));
    const SvDocument *document = sv_session_get_document(sv_widget_get_session(GTK_WIDGET(self)));
    g_autoptr(SvNode) tried = sv_node_copy(self->node);
    g_autoptr(GError) error = NULL;
    sv_entry_clear(&self->entry);
    if (!*text) {
        request(self, REQUEST_NO_EXPRESSION);
    } else if (sv_entry_read(&self->entry, text, self->property.field->spec.quantity, document->parameters,
                             &error) &&
               sv_entry_assign(&self->entry, tried, self->property, &error)) {
        request(self, REQUEST_ENTRY);
    } else {
        sv_caption_show_cause(self->refusal, error->message);
    }
}

static void on_clicked(SvDriveButton *self, GtkWidget *button)
{
    request(self, button == self->add_key ? REQUEST_KEY : REQUEST_NO_KEYS);
}

static GtkWidget *append_button(SvDriveButton *self, GtkBox *box, const char *label)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), self);
    gtk_box_append(box, button);
    return button;
}

static const char *example_for(const SvField *field)
{
    if (field->type == SV_FIELD_FLAG)
        return "width > 50";
    if (field->type == SV_FIELD_TEXT || field->type == SV_FIELD_CHOICE)
        return field->type == SV_FIELD_TEXT ? "str(width, \" mm\")" : "\"word\"";
    const int count = sv_field_number_count(field);
    return count == 1 ? "width / 2" : count == 2 ? "[a, b]" : "[a, b, c]";
}

static void make_popover(SvDriveButton *self)
{
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                               "width-request", 240, NULL);
    gtk_box_append(box,
                   GTK_WIDGET(sv_caption_new(_("Expression, or nothing for a plain value"), "dim-label")));
    gtk_box_append(box, sv_expression_entry_new(_("Expression"), &self->text));
    gtk_entry_set_placeholder_text(self->text, example_for(self->property.field));
    g_signal_connect_swapped(self->text, "activate", G_CALLBACK(on_entered), self);
    self->refusal = sv_caption_new("", "error");
    gtk_box_append(box, GTK_WIDGET(self->refusal));
    self->add_key = append_button(self, box, _("Add _Keyframe"));
    self->remove_keys = append_button(self, box, _("_Remove Keyframes"));
    self->popover = g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->popover), GTK_WIDGET(self));
}

static void open_popover(SvDriveButton *self)
{
    sv_number_field_finish_typing(GTK_WIDGET(self));
    if (!self->popover)
        make_popover(self);
    g_autofree char *expression = sv_node_shown_expression(self->node, self->property);
    gtk_editable_set_text(GTK_EDITABLE(self->text), expression ? expression : "");
    gtk_widget_hide(GTK_WIDGET(self->refusal));
    gtk_widget_set_visible(self->add_key, sv_field_takes_keys(self->property.field) &&
                                              !sv_node_find_expression(self->node, self->property));
    gtk_widget_set_visible(self->remove_keys, sv_node_find_keys(self->node, self->property) != NULL);
    gtk_popover_popup(self->popover);
    gtk_widget_grab_focus(GTK_WIDGET(self->text));
}

static gboolean on_shortcut(GtkWidget *row G_GNUC_UNUSED, GVariant *arguments G_GNUC_UNUSED, gpointer self)
{
    open_popover(self);
    return TRUE;
}

SvDriveButton *sv_drive_button_new(const SvField *field, GtkWidget *row)
{
    SvDriveButton *self = g_object_new(SV_TYPE_DRIVE_BUTTON, "hexpand", FALSE, NULL);
    self->property = sv_property_whole(field);
    g_autofree char *name = g_strdup_printf(_("Drive %s"), _(field->spec.label));
    self->button =
        g_object_new(GTK_TYPE_BUTTON, "focusable", FALSE, "valign", GTK_ALIGN_CENTER, "css-classes",
                     (const char *[]){"flat", "drive", NULL}, "tooltip-text",
                     sv_field_takes_keys(field) ? _("Expression and Keyframes") : _("Expression"), NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect_swapped(self->button, "clicked", G_CALLBACK(open_popover), self);
    gtk_box_append(GTK_BOX(self), self->button);
    self->caption = g_object_ref_sink(sv_caption_new("", "expression"));

    GtkEventController *shortcuts = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(shortcuts),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Down, GDK_ALT_MASK),
                                                          gtk_callback_action_new(on_shortcut, self, NULL)));
    gtk_event_controller_set_propagation_phase(shortcuts, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(row, shortcuts);
    return self;
}

GtkWidget *sv_drive_button_get_caption(SvDriveButton *self)
{
    return GTK_WIDGET(self->caption);
}

/* Returns whether there is a problem. */
static bool describe(const SvNode *node, const SvDriver *driver, GString *text)
{
    if (driver->expression) {
        g_autofree char *expression = sv_node_shown_expression(node, driver->property);
        g_autofree char *label = sv_property_label(driver->property);
        if (driver->property.part != SV_WHOLE)
            g_string_append_printf(text, "%s ", strrchr(label, ' ') + 1);
        g_string_append_printf(text, "= %s\n", expression);
    }
    if (driver->problem) {
        g_autofree char *sentence = sv_capitalise(driver->problem);
        g_string_append_printf(text, _("%s. The last good value stays."), sentence);
        g_string_append_c(text, '\n');
    }
    return driver->problem != NULL;
}

void sv_drive_button_show(SvDriveButton *self, const SvNode *node)
{
    g_autoptr(SvNode) old = self->node;
    self->node = sv_node_ref(node);
    if (self->popover && old && old->id != node->id)
        gtk_popover_popdown(self->popover);

    g_autoptr(GString) text = g_string_new(NULL);
    bool has_problem = false;
    for (uint32_t i = 0; i <= 3; i++)
        for (size_t j = 0; j < sv_node_driver_count(node); j++)
            if (sv_property_equal(sv_node_driver(node, j)->property,
                                  (SvProperty){self->property.field, i < 3 ? i : SV_WHOLE}))
                has_problem |= describe(node, sv_node_driver(node, j), text);
    if (!g_str_equal(g_strchomp(text->str), gtk_label_get_text(self->caption)))
        gtk_label_set_text(self->caption, text->str);
    gtk_widget_set_visible(GTK_WIDGET(self->caption), *text->str != '\0');
    sv_widget_set_css_class(GTK_WIDGET(self->caption), "error", has_problem);

    const bool has_keys = sv_node_find_keys(node, self->property) != NULL;
    const char *icon = has_keys ? "sv-keyframe-symbolic" : "sv-expression-symbolic";
    if (g_strcmp0(icon, gtk_button_get_icon_name(GTK_BUTTON(self->button))) != 0)
        gtk_button_set_icon_name(GTK_BUTTON(self->button), icon);
    sv_widget_set_css_class(self->button, "accent", has_keys || *text->str);
}

static void sv_drive_button_finalize(GObject *object)
{
    SvDriveButton *self = SV_DRIVE_BUTTON(object);
    g_clear_pointer(&self->node, sv_node_unref);
    g_object_unref(self->caption);
    sv_entry_clear(&self->entry);
    G_OBJECT_CLASS(sv_drive_button_parent_class)->finalize(object);
}

static void sv_drive_button_class_init(SvDriveButtonClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_drive_button_finalize;
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_drive_button_init(SvDriveButton *self G_GNUC_UNUSED)
{
}
