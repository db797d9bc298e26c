#include "app/faces/attachment-panel.h"

#include "app/faces/face-labels.h"
#include "base/error.h"
#include "base/resources.h"
#include "interaction/attach.h"
#include "model/parameters/driver.h"

struct _SvAttachmentPanel {
    SvPanel parent_instance;
    GtkLabel *face, *trouble;
    GtkDropDown *x_anchor, *y_anchor;
};

G_DEFINE_FINAL_TYPE(SvAttachmentPanel, sv_attachment_panel, SV_TYPE_PANEL)

/* In the order of the lists. */
static const SvAnchor anchors[SV_ANCHOR_COUNT] = {SV_ANCHOR_LOW, SV_ANCHOR_CENTRE, SV_ANCHOR_HIGH};

static bool present(SvPanel *panel, const SvNode *node)
{
    const SvAttachmentPanel *self = SV_ATTACHMENT_PANEL(panel);
    if (!node || !node->attachment)
        return false;
    const SvAttachment *attachment = node->attachment;
    g_autofree char *face =
        sv_face_label(sv_session_get_document(sv_panel_get_session(panel))->root, &attachment->face);
    g_autofree char *text = g_strdup_printf(_("Follows %s. Its position is measured on that face."), face);
    gtk_label_set_text(self->face, text);
    gtk_widget_set_visible(GTK_WIDGET(self->face), attachment->state != SV_ATTACHMENT_LOST);
    gtk_label_set_text(self->trouble,
                       attachment->state == SV_ATTACHMENT_LOST
                           ? _("The face is gone. This stays where it last was.")
                           : _("The face depends on this in turn. It stays where it last was."));
    gtk_widget_set_visible(GTK_WIDGET(self->trouble), attachment->state != SV_ATTACHMENT_HELD);
    GtkDropDown *const lists[] = {self->x_anchor, self->y_anchor};
    for (guint i = 0; i < 2 * SV_ANCHOR_COUNT; i++) {
        gtk_widget_set_sensitive(GTK_WIDGET(lists[i % 2]), attachment->state == SV_ATTACHMENT_HELD);
        if (attachment->anchors[i % 2] == anchors[i / 2])
            gtk_drop_down_set_selected(lists[i % 2], i / 2);
    }
    return true;
}

/* The node stays where it is, but along an axis whose position has an expression. */
static void change_anchors(SvPanel *panel, GtkWidget *control G_GNUC_UNUSED, SvDocument *draft G_GNUC_UNUSED,
                           SvNode *node)
{
    const SvAttachmentPanel *self = SV_ATTACHMENT_PANEL(panel);
    const SvVec3 before = node->placement.translation;
    sv_node_set_anchors(node, (SvAnchor[]){anchors[gtk_drop_down_get_selected(self->x_anchor)],
                                           anchors[gtk_drop_down_get_selected(self->y_anchor)]});
    node->attachment->anchors_chosen = true;
    for (int axis = 0; axis < 2; axis++)
        if (sv_node_find_expression(node, sv_property_number(&sv_node_fields[SV_PROPERTY_POSITION], axis)))
            node->placement.translation.at[axis] = before.at[axis];
}

static void on_anchor_chosen(SvAttachmentPanel *self)
{
    sv_panel_edit(self,
                  &(SvPanelEdit){_("Change Anchor"), SV_SCOPE_NODE, SV_EDIT_COMMIT, NULL, change_anchors});
}

static void on_detach_clicked(SvAttachmentPanel *self)
{
    SvSession *session = sv_panel_get_session(SV_PANEL(self));
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    sv_edit_detach(draft, ids, count);
    sv_session_commit(session, draft, _("Detach"));
}

static void sv_attachment_panel_class_init(SvAttachmentPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SV_RESOURCE_ROOT "/inspector/attachment-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvAttachmentPanel, face);
    gtk_widget_class_bind_template_child(widget_class, SvAttachmentPanel, trouble);
    gtk_widget_class_bind_template_child(widget_class, SvAttachmentPanel, x_anchor);
    gtk_widget_class_bind_template_child(widget_class, SvAttachmentPanel, y_anchor);
    gtk_widget_class_bind_template_callback(widget_class, on_anchor_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_detach_clicked);
}

static void sv_attachment_panel_init(SvAttachmentPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
