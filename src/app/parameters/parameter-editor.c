#include "app/parameters/parameter-editor.h"

#include "app/inspector/completion.h"
#include "app/widgets.h"
#include "base/error.h"
#include "model/parameters/entry.h"
#include "model/parameters/parameter-edit.h"
#include "model/parameters/tracks.h"

#define LARGEST_LIMIT 1e15

enum {
    LIMIT_DIGITS = 14,
    WIDTH = 250,
};

struct _SvParameterEditor {
    GtkBox parent_instance;
    SvSession *session;
    char *name;
    GtkWidget *button;

    /* NULL until it is first opened. */
    GtkPopover *popover;
    GtkEntry *new_name, *value, *minimum, *maximum, *step, *description;
    GtkWidget *range, *add_key, *remove_keys;
    GtkLabel *refusal;
    char *shown_value; /* which, left as it is, changes nothing */
};

G_DEFINE_FINAL_TYPE(SvParameterEditor, sv_parameter_editor, GTK_TYPE_BOX)

static char *typed_in(GtkEntry *entry)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
}

/* Nothing means none. */
static bool read_limit(GtkEntry *entry, double *limit, GError **error)
{
    g_autofree char *text = typed_in(entry);
    *limit = NAN;
    if (!*text || (sv_quantity_parse(text, SV_QUANTITY_LENGTH, limit) && fabs(*limit) <= LARGEST_LIMIT))
        return true;
    g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("“%s” is not a number or a sum"), text);
    return false;
}

static bool change_range(SvParameterEditor *self, SvDocumentParameter *parameter, GError **error)
{
    if (!read_limit(self->minimum, &parameter->minimum, error) ||
        !read_limit(self->maximum, &parameter->maximum, error) ||
        !read_limit(self->step, &parameter->step, error))
        return false;
    const char *cause = parameter->minimum > parameter->maximum ? _("the minimum is above the maximum")
                        : !isnan(parameter->step) && !(isnormal(parameter->step) && parameter->step > 0)
                            ? _("the step must be above 0")
                            : NULL;
    if (cause)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID, cause);
    return !cause;
}

static bool change_value(SvParameterEditor *self, SvParameterTable *table, GError **error)
{
    g_autofree char *text = typed_in(self->value);
    g_auto(SvEntry) entry = {0};
    if (!g_str_equal(text, self->shown_value))
        return sv_entry_read(&entry, text, SV_QUANTITY_LENGTH, table, error) &&
               sv_entry_assign_parameter(&entry, table, self->name, sv_session_get_time(self->session),
                                         error);
    return sv_parameter_check_range(sv_parameter_find(table, self->name), error);
}

static void conclude(SvParameterEditor *self, const SvDocument *draft, const char *label, const GError *error)
{
    sv_caption_show_cause(self->refusal, error ? error->message : NULL);
    if (error)
        return;
    gtk_popover_popdown(self->popover);
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    sv_session_commit(self->session, draft, label);
}

static void apply(SvParameterEditor *self)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    SvDocumentParameter *parameter = sv_parameter_find(sv_edit_parameters(draft), self->name);
    if (!parameter)
        return;
    g_autofree char *name = typed_in(self->new_name), *description = typed_in(self->description);
    g_free(parameter->description);
    parameter->description = *description ? g_steal_pointer(&description) : NULL;
    g_autoptr(GError) error = NULL;
    if (change_range(self, parameter, &error) && change_value(self, draft->parameters, &error))
        sv_edit_rename_parameter(draft, self->name, name, &error);
    conclude(self, draft, _("Edit Parameter"), error);
}

static void delete_parameter(SvParameterEditor *self)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    const size_t uses = sv_document_count_uses(draft, self->name);
    g_autoptr(GError) error = NULL;
    if (sv_edit_remove_parameter(draft, self->name, &error) && uses > 0) {
        g_autofree char *message =
            g_strdup_printf(ngettext("%zu expression now has the value of “%s” in its place",
                                     "%zu expressions now have the value of “%s” in its place", uses),
                            uses, self->name);
        sv_session_notify(self->session, message);
    }
    conclude(self, draft, _("Delete Parameter"), error);
}

static void change_keys(SvParameterEditor *self, GtkWidget *button)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    const SvKeyedValue keyed = {.parameter = self->name};
    if (button == self->add_key)
        sv_keyed_value_add_key(&keyed, draft, sv_session_finite_time(self->session));
    else
        sv_keyed_value_set_track(&keyed, draft, NULL, sv_session_get_time(self->session));
    conclude(self, draft, button == self->add_key ? _("Add Keyframe") : _("Remove Keyframes"), NULL);
}

static GtkWidget *new_box(GtkOrientation orientation, int spacing)
{
    return g_object_new(GTK_TYPE_BOX, "orientation", orientation, "spacing", spacing, "homogeneous",
                        orientation == GTK_ORIENTATION_HORIZONTAL, NULL);
}

static void append_entry(SvParameterEditor *self, GtkWidget *box, const char *label, GtkEntry **entry)
{
    GtkWidget *pair = new_box(GTK_ORIENTATION_VERTICAL, 2);
    gtk_box_append(GTK_BOX(pair), GTK_WIDGET(sv_caption_new(label, "dim-label")));
    if (entry == &self->value) {
        gtk_box_append(GTK_BOX(pair), sv_expression_entry_new(label, entry));
    } else {
        *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 4, "max-width-chars", 4, NULL);
        gtk_accessible_update_property(GTK_ACCESSIBLE(*entry), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
        gtk_box_append(GTK_BOX(pair), GTK_WIDGET(*entry));
    }
    g_signal_connect_swapped(*entry, "activate", G_CALLBACK(apply), self);
    gtk_box_append(GTK_BOX(box), pair);
}

static GtkWidget *append_button(SvParameterEditor *self, GtkWidget *box, const char *label, GCallback clicked)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    g_signal_connect_swapped(button, "clicked", clicked, self);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static void make_popover(SvParameterEditor *self)
{
    GtkWidget *box = new_box(GTK_ORIENTATION_VERTICAL, 6), *ending = new_box(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_set_size_request(box, WIDTH, -1);
    append_entry(self, box, _("Name"), &self->new_name);
    append_entry(self, box, _("Value or expression"), &self->value);
    self->range = new_box(GTK_ORIENTATION_HORIZONTAL, 6);
    append_entry(self, self->range, _("Minimum"), &self->minimum);
    append_entry(self, self->range, _("Maximum"), &self->maximum);
    append_entry(self, self->range, _("Step"), &self->step);
    gtk_box_append(GTK_BOX(box), self->range);
    append_entry(self, box, _("Description"), &self->description);
    self->refusal = sv_caption_new("", "error");
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->refusal));
    gtk_widget_add_css_class(append_button(self, ending, _("_Delete"), G_CALLBACK(delete_parameter)),
                             "destructive-action");
    gtk_widget_add_css_class(append_button(self, ending, _("_Apply"), G_CALLBACK(apply)), "suggested-action");
    gtk_box_append(GTK_BOX(box), ending);
    self->add_key = append_button(self, box, _("Add _Keyframe"), G_CALLBACK(change_keys));
    self->remove_keys = append_button(self, box, _("_Remove Keyframes"), G_CALLBACK(change_keys));
    self->popover = g_object_new(GTK_TYPE_POPOVER, "child", box, "position", GTK_POS_LEFT, NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->popover), GTK_WIDGET(self));
}

static void show_limit(GtkEntry *entry, double limit)
{
    g_autofree char *text = isnan(limit) ? g_strdup("") : sv_quantity_format(limit, LIMIT_DIGITS);
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void open_popover(SvParameterEditor *self)
{
    const SvDocumentParameter *parameter =
        sv_parameter_find(sv_session_get_document(self->session)->parameters, self->name);
    if (!parameter)
        return;
    if (!self->popover)
        make_popover(self);
    g_free(self->shown_value);
    self->shown_value = parameter->expression ? g_strdup(sv_lone_expression_text(parameter->expression))
                                              : sv_setting_format(&parameter->value);
    gtk_editable_set_text(GTK_EDITABLE(self->new_name), self->name);
    gtk_editable_set_text(GTK_EDITABLE(self->value), self->shown_value);
    gtk_editable_set_text(GTK_EDITABLE(self->description),
                          parameter->description ? parameter->description : "");
    show_limit(self->minimum, parameter->minimum);
    show_limit(self->maximum, parameter->maximum);
    show_limit(self->step, parameter->step);
    gtk_widget_set_visible(self->range, parameter->value.count > 0);
    gtk_widget_set_visible(self->add_key, !parameter->expression && parameter->value.kind != SV_SETTING_TEXT);
    gtk_widget_set_visible(self->remove_keys, parameter->track != NULL);
    sv_caption_show_cause(self->refusal, NULL);
    gtk_popover_popup(self->popover);
    gtk_widget_grab_focus(GTK_WIDGET(self->new_name));
}

SvParameterEditor *sv_parameter_editor_new(SvSession *session, const char *name)
{
    SvParameterEditor *self = g_object_new(SV_TYPE_PARAMETER_EDITOR, "hexpand", FALSE, NULL);
    self->session = g_object_ref(session);
    self->name = g_strdup(name);
    g_autofree char *label = g_strdup_printf(_("Edit %s"), name);
    self->button = g_object_new(GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, "tooltip-text",
                                _("Name, Range and Keyframes"), "css-classes",
                                (const char *[]){"flat", "drive", NULL}, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_signal_connect_swapped(self->button, "clicked", G_CALLBACK(open_popover), self);
    gtk_box_append(GTK_BOX(self), self->button);
    return self;
}

void sv_parameter_editor_show_keys(SvParameterEditor *self, bool has_keys)
{
    const char *icon = has_keys ? "sv-keyframe-symbolic" : "document-edit-symbolic";
    if (g_strcmp0(icon, gtk_button_get_icon_name(GTK_BUTTON(self->button))) != 0)
        gtk_button_set_icon_name(GTK_BUTTON(self->button), icon);
    sv_widget_set_css_class(self->button, "accent", has_keys);
}

static void sv_parameter_editor_finalize(GObject *object)
{
    SvParameterEditor *self = SV_PARAMETER_EDITOR(object);
    g_free(self->shown_value);
    g_free(self->name);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_parameter_editor_parent_class)->finalize(object);
}

static void sv_parameter_editor_class_init(SvParameterEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_parameter_editor_finalize;
}

static void sv_parameter_editor_init(SvParameterEditor *self G_GNUC_UNUSED)
{
}
