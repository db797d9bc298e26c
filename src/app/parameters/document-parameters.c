#include "app/parameters/document-parameters.h"

#include "app/inspector/completion.h"
#include "app/parameters/parameter-editor.h"
#include "app/parameters/parameter-row.h"
#include "app/tree/node-labels.h"
#include "app/widgets.h"
#include "base/error.h"
#include "model/parameters/resolve.h"

enum {
    MOST_PROBLEMS_SHOWN = 4
};

typedef struct {
    SvParameter *declaration; /* what the row was made for */
    bool is_derived;          /* it had an expression */
    SvParameterRow *row;
    SvParameterEditor *editor;
    GtkLabel *expression, *problem;
} Line;

struct _SvDocumentParameters {
    GtkBox parent_instance;
    SvSession *session;
    SvParameterTable *shown;
    GArray *lines; /* Line */
    guint renewal; /* an idle, while some lines are not those of the document */
    GtkBox *rows;
    GtkEntry *text;
    GtkLabel *refusal, *hint, *problems;
};

G_DEFINE_FINAL_TYPE(SvDocumentParameters, sv_document_parameters, GTK_TYPE_BOX)

static SvParameter *declare(const SvDocumentParameter *parameter)
{
    SvParameter *declaration = sv_parameter_new(parameter->name, sv_setting_copy(&parameter->value));
    g_free(declaration->description);
    declaration->description = g_strdup(parameter->description ? parameter->description : "");
    declaration->step = isnan(parameter->step) ? 0 : parameter->step;
    if (parameter->value.kind == SV_SETTING_TEXT) {
        declaration->maximum = SV_MAX_SETTING_BYTES / 4.0; /* in characters */
    } else if (!parameter->expression) {
        declaration->minimum = parameter->minimum;
        declaration->maximum = parameter->maximum;
    }
    return declaration;
}

static bool is_made_for(const Line *line, const SvDocumentParameter *parameter)
{
    g_autoptr(SvParameter) declaration = declare(parameter);
    return line->is_derived == (parameter->expression != NULL) &&
           sv_parameters_look_alike(line->declaration, declaration);
}

static void show_line(const Line *line, const SvDocumentParameter *parameter)
{
    const char *expression = parameter->expression ? sv_lone_expression_text(parameter->expression) : NULL;
    SvNumberField *field = sv_parameter_row_get_field(line->row);
    sv_parameter_row_show(line->row, &parameter->value);
    if (field)
        sv_number_field_set_driver(field, expression, parameter->track != NULL, parameter->problem != NULL);
    g_autofree char *caption = expression ? g_strconcat("= ", expression, NULL) : NULL;
    sv_caption_show_cause(line->expression, caption);
    sv_caption_show_cause(line->problem, parameter->problem);
    sv_parameter_editor_show_keys(line->editor, parameter->track != NULL);
}

/* Returns false, after saying why, when the edit is not made. */
static bool change(SvDocumentParameters *self, SvParameterRow *row, SvParameterTable *table)
{
    const char *name = sv_parameter_row_get_parameter(row)->name;
    const double time = sv_session_get_time(self->session);
    SvNumberField *field = sv_parameter_row_get_field(row);
    const SvEntry *entry = field ? sv_number_field_get_entry(field) : NULL;
    SvDocumentParameter *parameter = sv_parameter_find(table, name);
    g_autoptr(GError) error = NULL;
    if (!parameter)
        return false;
    if (entry)
        sv_entry_assign_parameter(entry, table, name, time, &error);
    else if (parameter->expression)
        g_set_error(&error, SV_ERROR, SV_ERROR_INVALID,
                    _("“%s” follows its expression. Type a value to replace that"), name);
    else
        sv_parameter_change_value(parameter, sv_parameter_row_get_value(row), time);
    if (error) {
        g_autofree char *sentence = sv_capitalise(error->message);
        sv_session_notify(self->session, sentence);
    }
    return !error;
}

static void refresh(SvDocumentParameters *self);

static void on_edited(SvDocumentParameters *self, SvEditPhase phase, SvParameterRow *row)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    g_autofree char *label = g_strdup_printf(_("Change %s"), sv_parameter_row_get_parameter(row)->name);
    if (phase == SV_EDIT_CANCEL || !change(self, row, sv_edit_parameters(draft))) {
        sv_session_cancel_preview(self->session);
        g_clear_pointer(&self->shown, sv_parameter_table_unref);
        refresh(self);
    } else if (phase == SV_EDIT_PREVIEW) {
        sv_session_preview(self->session, draft);
    } else {
        sv_session_commit_step(self->session, draft, label, phase == SV_EDIT_STEP ? row : NULL);
    }
}

static Line new_line(SvDocumentParameters *self, const SvDocumentParameter *parameter)
{
    Line line = {.declaration = declare(parameter),
                 .is_derived = parameter->expression != NULL,
                 .editor = sv_parameter_editor_new(self->session, parameter->name),
                 .expression = sv_caption_new("", "expression"),
                 .problem = sv_caption_new("", "error")};
    line.row = sv_parameter_row_new(line.declaration);
    if (sv_parameter_row_get_field(line.row))
        sv_number_field_keep_expressions(sv_parameter_row_get_field(line.row));
    sv_parameter_row_add_button(line.row, GTK_WIDGET(line.editor));
    gtk_box_append(GTK_BOX(line.row), GTK_WIDGET(line.expression));
    gtk_box_append(GTK_BOX(line.row), GTK_WIDGET(line.problem));
    g_signal_connect_object(line.row, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);

    /* GTK may keep a row for a moment after it is removed. */
    g_object_set_data_full(G_OBJECT(line.row), "declaration", line.declaration,
                           (GDestroyNotify)sv_parameter_free);
    show_line(&line, parameter);
    return line;
}

static void remove_line(SvDocumentParameters *self, guint index)
{
    GtkWidget *row = GTK_WIDGET(g_array_index(self->lines, Line, index).row);
    g_signal_handlers_disconnect_by_data(row, self);
    if (gtk_widget_get_focus_child(GTK_WIDGET(self->rows)) == row)
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    gtk_box_remove(self->rows, row);
    g_array_remove_index(self->lines, index);
}

/* It waits for an idle moment, since an edit in a row can call for that very row to go. */
static void renew_lines(gpointer data)
{
    SvDocumentParameters *self = data;
    self->renewal = 0;
    g_autoptr(SvParameterTable) table =
        sv_parameter_table_ref(sv_session_get_document(self->session)->parameters);
    for (guint i = self->lines->len; i-- > 0;) {
        const Line *line = &g_array_index(self->lines, Line, i);
        const SvDocumentParameter *parameter = sv_parameter_find(table, line->declaration->name);
        if (!parameter || !is_made_for(line, parameter))
            remove_line(self, i);
    }
    for (guint i = 0; i < sv_parameter_count(table); i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(table, i);
        if (i < self->lines->len && is_made_for(&g_array_index(self->lines, Line, i), parameter)) {
            show_line(&g_array_index(self->lines, Line, i), parameter);
            continue;
        }
        const Line line = new_line(self, parameter);
        gtk_box_insert_child_after(self->rows, GTK_WIDGET(line.row),
                                   i > 0 ? GTK_WIDGET(g_array_index(self->lines, Line, i - 1).row) : NULL);
        g_array_insert_val(self->lines, i, line);
    }
    while (self->lines->len > sv_parameter_count(table))
        remove_line(self, self->lines->len - 1);
    gtk_widget_set_visible(GTK_WIDGET(self->hint), self->lines->len == 0);
}

/* Those of the nodes, whose fields are out of sight while a parameter is dragged. */
static void show_problems(SvDocumentParameters *self)
{
    g_autoptr(GArray) problems = sv_document_list_problems(sv_session_get_document(self->session));
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0, count = 0; i < problems->len && count < MOST_PROBLEMS_SHOWN; i++) {
        const SvProblem *problem = &g_array_index(problems, SvProblem, i);
        if (!problem->node)
            continue;
        g_autofree char *title = sv_node_default_title(problem->node);
        g_string_append_printf(text, "%s%s: ", count++ > 0 ? "\n" : "",
                               problem->node->name ? problem->node->name : title);
        g_string_append_printf(text, _("%s. The last good value stays."), problem->cause);
    }
    sv_caption_show_cause(self->problems, text->len > 0 ? text->str : NULL);
}

static void refresh(SvDocumentParameters *self)
{
    if (self->lines->len > 0 || sv_parameter_count(sv_session_get_document(self->session)->parameters) > 0)
        show_problems(self);
    const SvParameterTable *table = sv_session_get_document(self->session)->parameters;
    if (table == self->shown)
        return;
    g_clear_pointer(&self->shown, sv_parameter_table_unref);
    self->shown = sv_parameter_table_ref(table);
    bool fits = self->lines->len == sv_parameter_count(table);
    for (guint i = 0; i < self->lines->len && fits; i++)
        if ((fits = is_made_for(&g_array_index(self->lines, Line, i), sv_parameter_at(table, i))))
            show_line(&g_array_index(self->lines, Line, i), sv_parameter_at(table, i));
    if (!fits && !self->renewal)
        self->renewal = g_idle_add_once(renew_lines, self);
}

static void add_typed(SvDocumentParameters *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->text));
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    g_auto(SvEntry) entry = {0};
    g_autoptr(GError) error = NULL;
    if (!strchr(text, '=') ||
        !(sv_entry_read(&entry, text, SV_QUANTITY_LENGTH, draft->parameters, &error) && entry.name)) {
        sv_caption_show_cause(self->refusal, error ? error->message : _("type a name, “=” and a value"));
        gtk_entry_grab_focus_without_selecting(self->text);
    } else if (sv_parameter_check_name(draft->parameters, entry.name, &error)) {
        sv_entry_define(&entry, sv_edit_parameters(draft), sv_session_get_time(self->session));
        sv_session_commit(self->session, draft, _("Add Parameter"));
        gtk_editable_set_text(GTK_EDITABLE(self->text), "");
    } else {
        sv_caption_show_cause(self->refusal, error->message);
    }
}

static gboolean on_key_pressed(GtkWidget *self, guint key)
{
    return key == GDK_KEY_Escape && gtk_widget_activate_action(self, "workspace.focus-viewport", NULL);
}

GtkWidget *sv_document_parameters_new(SvSession *session)
{
    SvDocumentParameters *self =
        g_object_new(SV_TYPE_DOCUMENT_PARAMETERS, "orientation", GTK_ORIENTATION_VERTICAL, "css-classes",
                     (const char *[]){"parameter-rows", "untitled", NULL}, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}

static void sv_document_parameters_dispose(GObject *object)
{
    SvDocumentParameters *self = SV_DOCUMENT_PARAMETERS(object);
    g_clear_handle_id(&self->renewal, g_source_remove);
    G_OBJECT_CLASS(sv_document_parameters_parent_class)->dispose(object);
}

static void sv_document_parameters_finalize(GObject *object)
{
    SvDocumentParameters *self = SV_DOCUMENT_PARAMETERS(object);
    g_clear_pointer(&self->shown, sv_parameter_table_unref);
    g_array_unref(self->lines);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_document_parameters_parent_class)->finalize(object);
}

static void sv_document_parameters_class_init(SvDocumentParametersClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_document_parameters_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_document_parameters_finalize;
}

static GtkWidget *new_adding_line(SvDocumentParameters *self)
{
    GtkWidget *line = sv_expression_entry_new(_("New parameter"), &self->text);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "list-add-symbolic", "tooltip-text",
                                     _("Add Parameter"), NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Add Parameter"),
                                   -1);
    gtk_entry_set_placeholder_text(self->text, _("name = value"));
    g_signal_connect_swapped(self->text, "activate", G_CALLBACK(add_typed), self);
    g_signal_connect_swapped(self->text, "changed", G_CALLBACK(gtk_widget_hide), self->refusal);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(add_typed), self);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(line, keys);
    gtk_box_set_spacing(GTK_BOX(line), 4);
    gtk_box_append(GTK_BOX(line), button);
    return line;
}

static void sv_document_parameters_init(SvDocumentParameters *self)
{
    self->lines = g_array_new(false, false, sizeof(Line));
    self->rows = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10, NULL);
    self->refusal = sv_caption_new("", "error");
    self->hint =
        sv_caption_new(_("A parameter is a named value. Type “width = 80” here or in any of the inspector’s "
                         "fields, then use it there: “width / 2 - 4”."),
                       "dim-label");
    self->problems = sv_caption_new("", "error");
    gtk_widget_hide(GTK_WIDGET(self->refusal));
    gtk_widget_hide(GTK_WIDGET(self->problems));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
    gtk_box_append(GTK_BOX(self), new_adding_line(self));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->refusal));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->hint));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->problems));
}
