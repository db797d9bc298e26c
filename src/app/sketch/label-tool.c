#include "app/sketch/label-tool.h"

#include "app/faces/face-hover.h"
#include "app/inspector/font-button.h"
#include "app/sketch/bar-field.h"
#include "app/sketch/bar.h"
#include "app/sketch/planes.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/attach.h"
#include "model/edit.h"
#include "model/placement.h"
#include "model/tree.h"

#define CENTRE_REACH 12.0 /* in pixels */

struct _SvLabelTool {
    SvTool parent_instance;
    SvSession *session;
    SvFaceHover hover;
    SvAffine frame; /* of a label under the pointer */
    SvNode *model;  /* the label that was shown last, which the next one is like */
    bool is_showing;

    /* Owned by the bar */
    GtkWidget *bar;
    GtkEditable *words, *font;
    SvBarField *size, *height;
};

G_DEFINE_FINAL_TYPE(SvLabelTool, sv_label_tool, SV_TYPE_TOOL)

SvTool *sv_label_tool_new(void)
{
    return g_object_new(SV_TYPE_LABEL_TOOL, NULL);
}

static const SvNode *selected_label(const SvLabelTool *self)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    return node && node->kind == SV_NODE_LABEL ? node : NULL;
}

static const SvField *label_field(const char *name)
{
    return sv_fields_find(sv_kinds[SV_NODE_LABEL].fields, name);
}

static void show_text(GtkEditable *entry, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(entry), text))
        gtk_editable_set_text(entry, text);
}

static void show(SvLabelTool *self)
{
    const SvNode *label = selected_label(self);
    gtk_widget_set_visible(self->bar, label != NULL);
    sv_bar_field_show(self->size, label);
    sv_bar_field_show(self->height, label);
    if (!label)
        return;
    g_clear_pointer(&self->model, sv_node_unref);
    self->model = sv_node_ref(label);
    self->is_showing = true;
    show_text(self->words, sv_field_get_text(label_field("words"), &label->shape));
    show_text(self->font, sv_field_get_text(label_field("font"), &label->shape));
    self->is_showing = false;
}

static void on_typed(SvLabelTool *self, GtkEditable *entry)
{
    const SvField *field = label_field(entry == self->words ? "words" : "font");
    if (self->is_showing || !selected_label(self))
        return;
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    SvNode *label = sv_edit_node(draft, selected_label(self)->id);
    sv_field_set_text(field, &label->shape, gtk_editable_get_text(entry));
    sv_node_reshape(label);
    sv_session_commit_step(self->session, draft, _(field->spec.label), entry);
}

/* Each coordinate snaps to the middle of the face, or else to whole millimetres from there. */
static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLabelTool *self = SV_LABEL_TOOL(tool);
    const SvFace *face = sv_face_hover_update(&self->hover, canvas, pointer ? &pointer->at : NULL);
    SvVec3 seen;
    if (!face || !sv_camera_project(sv_canvas_get_camera(canvas), self->hover.point, &seen))
        return;
    const SvAffine middle = sv_sketch_frame_on(face, self->hover.point);
    const double pixel = sv_camera_pixel_size_at(sv_canvas_get_camera(canvas), seen.z);
    SvVec3 place = {0};
    for (int axis = 0; axis < 2; axis++) {
        place.at[axis] = sv_vec3_dot(sv_vec3_sub(self->hover.point, sv_affine_column(&middle, 3)),
                                     sv_affine_column(&middle, axis));
        if (sv_snapping_for(canvas, pointer).grid)
            place.at[axis] = fabs(place.at[axis]) < CENTRE_REACH * pixel ? 0 : round(place.at[axis]);
    }
    const SvAffine step = sv_affine_translation(place);
    self->frame = sv_affine_multiply(&middle, &step);
}

static SvNode *new_label(const SvLabelTool *self)
{
    SvNode *label = sv_node_new(SV_NODE_LABEL);
    if (self->model) {
        label->shape = self->model->shape;
        sv_shape_acquire(sv_node_kind(label)->fields, &label->shape);
    }
    sv_field_set_text(label_field("words"), &label->shape, _("Text"));
    sv_node_reshape(label);
    return sv_node_carry(label, &self->frame);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLabelTool *self = SV_LABEL_TOOL(tool);
    hover(tool, canvas, pointer);
    const SvFace *face = self->hover.face;
    if (!face) {
        sv_session_set_selection(self->session, NULL, 0);
        return;
    }
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    const SvNode *clicked = sv_tree_find(draft->root, face->name.node);
    SvNodeId id = face->name.node;
    if (!clicked || clicked->kind != SV_NODE_LABEL) {
        SvNode *label = new_label(self);
        id = label->id;
        sv_edit_put_on_face(draft, label, face, label->shape.inward ? SV_FEATURE_CUTS : SV_FEATURE_ADDS,
                            sv_session_get_time(self->session));
        sv_session_commit(self->session, draft, _("Add Label"));
    }
    sv_session_set_selection(self->session, &id, 1);
    gtk_widget_grab_focus(GTK_WIDGET(self->words));
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvLabelTool *self = SV_LABEL_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const bool is_typing = gtk_widget_get_state_flags(self->bar) & GTK_STATE_FLAG_FOCUS_WITHIN;
    if (self->hover.face && !is_typing) {
        sv_face_draw(self->hover.face, camera, cr);
        sv_overlay_dot(cr, camera, sv_affine_column(&self->frame, 3), SV_OVERLAY_ACTIVE, 4);
    }
    sv_overlay_hint(cr, camera,
                    is_typing ? _("Type the words, and press Enter") : _("Click a flat face to write on it"));
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvLabelTool *self = SV_LABEL_TOOL(tool);
    self->session = g_object_ref(sv_canvas_get_session(canvas));
    self->words = g_object_new(GTK_TYPE_ENTRY, "enable-undo", FALSE, "width-chars", 14, NULL);
    self->font = g_object_new(GTK_TYPE_ENTRY, "visible", FALSE, NULL);
    self->size = sv_bar_field_new(self->session, SV_NODE_LABEL, "size");
    self->height = sv_bar_field_new(self->session, SV_NODE_LABEL, "height");
    self->bar = sv_control_row(6, sv_control_named(GTK_WIDGET(self->words), _("Words")),
                               sv_effect_buttons_new(_("Raised"), _("Engraved")), self->size, self->height,
                               self->font, sv_font_button_new(self->font), NULL);
    g_signal_connect_object(self->words, "changed", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->font, "changed", G_CALLBACK(on_typed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->words, "activate", G_CALLBACK(gtk_widget_grab_focus), canvas,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->bar, "state-flags-changed", G_CALLBACK(gtk_widget_queue_draw), canvas,
                            G_CONNECT_SWAPPED); /* the hint follows the focus */
    g_signal_connect_object(self->session, "document-changed", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "selection-changed", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
    show(self);
    return g_object_ref_sink(self->bar);
}

static void sv_label_tool_finalize(GObject *object)
{
    SvLabelTool *self = SV_LABEL_TOOL(object);
    sv_face_hover_clear(&self->hover);
    g_clear_pointer(&self->model, sv_node_unref);
    g_clear_object(&self->bar);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sv_label_tool_parent_class)->finalize(object);
}

static void sv_label_tool_class_init(SvLabelToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_label_tool_finalize;
    tool->hover = hover;
    tool->click = click;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_label_tool_init(SvLabelTool *self G_GNUC_UNUSED)
{
}
