#include "app/faces/blend-bar.h"

#include "app/inspector/number-field.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "model/edit.h"
#include "model/parameters/driver.h"
#include "model/parameters/parameter-edit.h"
#include "model/parameters/resolve.h"

struct SvBlendBar {
    SvSession *session;
    SvNode *model;
    GtkWidget *row, *fillet, *chamfer, *done;
    SvNumberField *size;
    bool is_showing;
};

static const SvFieldSpec size_spec = {N_("Radius or Distance"), SV_QUANTITY_LENGTH, 0, 1e6, 0.5, false};

const SvNode *sv_session_get_selected_blend(SvSession *session)
{
    const SvNode *node = sv_session_get_selected_node(session);
    return node && sv_node_has_edges(node) ? node : NULL;
}

/* A fillet's radius, or a chamfer's distance. */
static SvProperty size_of(const SvNode *node)
{
    return sv_property_whole(&sv_node_kind(node)->fields[0]);
}

static void copy_size(const SvNode *from, SvNode *to)
{
    const SvDriver *driver = sv_node_find_expression(from, size_of(from));
    to->shape.radius = from->shape.radius;
    sv_node_set_expression(to, size_of(to), driver ? driver->expression : NULL);
}

static void set_model(SvBlendBar *bar, SvNodeKind kind, const SvNode *sized)
{
    g_autoptr(SvNode) old = bar->model;
    bar->model = sv_node_new(kind);
    copy_size(sized, bar->model);
}

static void show(SvBlendBar *bar)
{
    const SvNode *target = sv_session_get_selected_blend(bar->session);
    if (target)
        set_model(bar, target->kind, target);
    g_autofree char *expression = sv_node_shown_expression(bar->model, size_of(bar->model));
    bar->is_showing = true;
    gtk_toggle_button_set_active(
        GTK_TOGGLE_BUTTON(bar->model->kind == SV_NODE_FILLET ? bar->fillet : bar->chamfer), TRUE);
    sv_number_field_set_value(bar->size, bar->model->shape.radius);
    sv_number_field_set_driver(bar->size, expression, false, false);
    gtk_widget_set_sensitive(bar->done, target != NULL);
    bar->is_showing = false;
}

/* Returns the selected fillet in the draft, made like the model; NULL when there is none. */
static SvNode *apply_model(const SvBlendBar *bar, SvDocument *draft)
{
    const SvNode *target = sv_session_get_selected_blend(bar->session);
    SvNode *node = target ? sv_edit_node(draft, target->id) : NULL;
    if (node && node->kind != bar->model->kind)
        sv_node_set_operator(node, bar->model->kind);
    if (node)
        copy_size(bar->model, node);
    return node;
}

static void on_kind_toggled(GtkWidget *row)
{
    SvBlendBar *bar = g_object_get_data(G_OBJECT(row), "bar");
    if (bar->is_showing)
        return;
    set_model(
        bar, gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(bar->chamfer)) ? SV_NODE_CHAMFER : SV_NODE_FILLET,
        bar->model);
    g_autoptr(SvDocument) draft = sv_session_new_draft(bar->session);
    if (apply_model(bar, draft))
        sv_session_commit(bar->session, draft, sv_kind_label(bar->model->kind));
}

/* A drag or a step sets a plain value, so the session asks before it replaces an expression. */
static void on_size_edited(SvBlendBar *bar, SvEditPhase phase)
{
    if (phase == SV_EDIT_CANCEL) {
        sv_session_cancel_preview(bar->session);
        return;
    }
    const SvEntry *entry = sv_number_field_get_entry(bar->size);
    const SvNode *target = sv_session_get_selected_blend(bar->session);
    g_autoptr(SvDocument) draft = sv_session_new_draft(bar->session);
    SvNode *node = target ? sv_edit_node(draft, target->id) : bar->model;
    node->shape.radius = sv_number_field_get_value(bar->size);
    if (entry && entry->name)
        sv_entry_define(entry, sv_edit_parameters(draft), sv_session_get_time(bar->session));
    if (entry)
        sv_entry_assign(entry, node, size_of(node), NULL);
    else if (!target)
        sv_node_set_expression(node, size_of(node), NULL);

    if (target && phase == SV_EDIT_PREVIEW)
        sv_session_preview(bar->session, draft);
    else if (target || (entry && entry->name))
        sv_session_commit_step(bar->session, draft, _("Change Size"), phase == SV_EDIT_STEP ? bar : NULL);
    else
        show(bar);
}

static void on_session_changed(GtkWidget *row)
{
    show(g_object_get_data(G_OBJECT(row), "bar"));
}

static void on_done_clicked(SvSession *session)
{
    sv_session_set_selection(session, NULL, 0);
}

static void free_bar(gpointer data)
{
    SvBlendBar *bar = data;
    sv_node_unref(bar->model);
    g_object_unref(bar->session);
    g_free(bar);
}

static GtkWidget *new_kind_button(SvNodeKind kind)
{
    GtkWidget *button = gtk_toggle_button_new_with_label(sv_kind_label(kind));
    gtk_widget_set_focus_on_click(button, FALSE);
    gtk_widget_add_css_class(button, "flat");
    return button;
}

SvBlendBar *sv_blend_bar_new(SvSession *session)
{
    SvBlendBar *bar = g_new(SvBlendBar, 1);
    *bar = (SvBlendBar){.session = g_object_ref(session),
                        .model = sv_node_new(SV_NODE_FILLET),
                        .fillet = new_kind_button(SV_NODE_FILLET),
                        .chamfer = new_kind_button(SV_NODE_CHAMFER),
                        .done = gtk_button_new_with_label(_("Done")),
                        .size = sv_number_field_new(&size_spec, -1)};
    bar->row = sv_control_row(3, bar->fillet, bar->chamfer, bar->size, bar->done, NULL);
    gtk_widget_set_name(bar->row, "blend_bar");
    g_object_set_data_full(G_OBJECT(bar->row), "bar", bar, free_bar);
    gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(bar->chamfer), GTK_TOGGLE_BUTTON(bar->fillet));
    sv_number_field_keep_expressions(bar->size);
    gtk_widget_add_css_class(GTK_WIDGET(bar->size), "bar-field");
    gtk_widget_set_tooltip_text(GTK_WIDGET(bar->size), _(size_spec.label));
    gtk_widget_set_tooltip_text(bar->done, _("Start another, with its own size"));
    gtk_widget_set_focus_on_click(bar->done, FALSE);
    show(bar);

    g_signal_connect_swapped(bar->chamfer, "toggled", G_CALLBACK(on_kind_toggled), bar->row);
    g_signal_connect_swapped(bar->size, "edited", G_CALLBACK(on_size_edited), bar);
    g_signal_connect_swapped(bar->done, "clicked", G_CALLBACK(on_done_clicked), session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(on_session_changed), bar->row,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(on_session_changed), bar->row,
                            G_CONNECT_SWAPPED);
    return bar;
}

GtkWidget *sv_blend_bar_get_widget(const SvBlendBar *bar)
{
    return bar->row;
}

const SvNode *sv_blend_bar_get_model(const SvBlendBar *bar)
{
    return bar->model;
}
