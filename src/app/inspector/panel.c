#include "app/inspector/panel.h"

#include "app/inspector/field-control.h"
#include "model/edit.h"
#include "model/tree.h"

typedef struct {
    SvSession *session;
    SvNodeId shown; /* lags the selection just long enough for a half-typed number to reach its own node */
    bool presenting;
} SvPanelPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(SvPanel, sv_panel, GTK_TYPE_BOX)

static void present(SvPanel *self)
{
    SvPanelPrivate *private = sv_panel_get_instance_private(self);
    const SvNode *root = sv_session_get_document(private->session)->root;
    const SvNode *node = private->shown ? sv_tree_find(root, private->shown) : NULL;
    private->presenting = true;
    gtk_widget_set_visible(GTK_WIDGET(self), SV_PANEL_GET_CLASS(self)->present(self, node));
    private->presenting = false;
}

static void on_selection_changed(SvPanel *self)
{
    SvPanelPrivate *private = sv_panel_get_instance_private(self);
    sv_number_field_finish_typing(GTK_WIDGET(self));
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(private->session, &count);
    private->shown = count > 0 ? ids[count - 1] : 0;
    present(self);
}

void sv_panel_follow(SvPanel *self, SvSession *session)
{
    SvPanelPrivate *private = sv_panel_get_instance_private(self);
    private->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(present), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(present), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(on_selection_changed), self,
                            G_CONNECT_SWAPPED);
    on_selection_changed(self);
}

SvSession *sv_panel_get_session(SvPanel *self)
{
    const SvPanelPrivate *private = sv_panel_get_instance_private(self);
    return private->session;
}

double sv_panel_get_time(SvPanel *self)
{
    return sv_session_get_time(sv_panel_get_session(self));
}

void sv_panel_apply_field(SvPanel *self, GtkWidget *control, SvDocument *draft, SvNode *node)
{
    sv_field_control_apply(SV_FIELD_CONTROL(control), draft, node, sv_panel_get_time(self));
}

/* Returns whether there was anything to change. */
static bool change_draft(SvPanel *self, const SvPanelEdit *edit, SvDocument *draft)
{
    const SvPanelPrivate *private = sv_panel_get_instance_private(self);
    if (edit->scope == SV_SCOPE_DOCUMENT) {
        edit->change(self, edit->control, draft, NULL);
        return true;
    }

    size_t count;
    const SvNodeId *ids = sv_session_get_selection(private->session, &count);
    const bool all = edit->scope == SV_SCOPE_SELECTION && count > 0 && ids[count - 1] == private->shown;
    g_autoptr(GPtrArray) nodes =
        all ? sv_edit_nodes(draft, ids, count) : sv_edit_nodes(draft, &private->shown, 1);
    for (guint i = 0; i < nodes->len; i++)
        edit->change(self, edit->control, draft, nodes->pdata[i]);
    return nodes->len > 0;
}

static bool has_drivers(const SvNode *node)
{
    bool found = node->drivers != NULL;
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = has_drivers(node->children[i]);
    return found;
}

static bool only_hides(const SvPanelEdit *edit, const SvDocument *draft)
{
    return SV_IS_FIELD_CONTROL(edit->control) &&
           sv_field_control_get_field(SV_FIELD_CONTROL(edit->control)) ==
               &sv_node_fields[SV_PROPERTY_HIDDEN] &&
           !has_drivers(draft->root);
}

void sv_panel_edit(gpointer panel, const SvPanelEdit *edit)
{
    const SvPanelPrivate *private = sv_panel_get_instance_private(SV_PANEL(panel));
    if (private->presenting || !private->session)
        return;
    if (edit->phase == SV_EDIT_CANCEL) {
        sv_session_cancel_preview(private->session);
        return;
    }

    g_autoptr(SvDocument) draft = sv_session_new_draft(private->session);
    if (!change_draft(panel, edit, draft))
        return;
    if (edit->phase == SV_EDIT_PREVIEW)
        sv_session_preview(private->session, draft);
    else if (only_hides(edit, draft))
        sv_session_commit_hiding(private->session, draft, edit->label);
    else
        sv_session_commit_step(private->session, draft, edit->label,
                               edit->phase == SV_EDIT_STEP ? edit->control : NULL);
}

static void sv_panel_dispose(GObject *object)
{
    SvPanelPrivate *private = sv_panel_get_instance_private(SV_PANEL(object));
    g_clear_object(&private->session);
    G_OBJECT_CLASS(sv_panel_parent_class)->dispose(object);
}

static void sv_panel_class_init(SvPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_panel_dispose;
}

static void sv_panel_init(SvPanel *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "inspector-panel");
}
