#include "app/sketch/workflow.h"

#include "app/documents/paths.h"
#include "app/faces/face-hover.h"
#include "app/sketch/commands.h"
#include "app/sketch/effect.h"
#include "app/sketch/planes.h"
#include "app/viewport/canvas-control.h"
#include "app/widgets.h"
#include "base/error.h"
#include "geometry/planar/boolean.h"
#include "interaction/navigation.h"
#include "model/edit.h"
#include "model/tree.h"

#define LEAST_SLANT                                                                                          \
    0.95 /* the cosine between the view and a plane's normal, above which a height does not show */
#define MOST_COMPARED_POINTS 5000 /* so that a boolean is quick enough for the UI thread */

struct _SvSketchWorkflow {
    GSimpleActionGroup parent_instance;
    SvCanvas *canvas;
    SvNavigator *navigator;
    SvSketchEditor *editor;
    SvSketchBar *bar;
    SvHeightArrow arrow;
    SvNodeId sized; /* the solid that was just made; 0 in the other stages */
    bool is_facing;
    SvViewpoint former; /* from before the view turned */
};

G_DEFINE_FINAL_TYPE(SvSketchWorkflow, sv_sketch_workflow, G_TYPE_SIMPLE_ACTION_GROUP)

static const char *const pen_names[] = {
    [SV_PEN_NONE] = "none",     [SV_PEN_LINE] = "line", [SV_PEN_RECTANGLE] = "rectangle",
    [SV_PEN_CIRCLE] = "circle", [SV_PEN_ARC] = "arc",   [SV_PEN_SPLINE] = "spline",
};

SvSketchStage sv_sketch_workflow_stage(SvSketchWorkflow *self)
{
    return self->editor->node ? SV_SKETCH_STAGE_DRAWING
           : self->sized      ? SV_SKETCH_STAGE_SIZING
                              : SV_SKETCH_STAGE_CHOOSING;
}

SvHeightArrow *sv_sketch_workflow_arrow(SvSketchWorkflow *self)
{
    return &self->arrow;
}

static void choose_tool(SvSketchWorkflow *self, const char *name)
{
    gtk_widget_activate_action(GTK_WIDGET(self->canvas), "viewport.tool", "s", name);
}

/* The outline of the selection would run along the sketch's own curves. */
static void set_facing(SvSketchWorkflow *self, bool is_facing)
{
    if (self->is_facing == is_facing)
        return;
    SvCanvasSettings settings = sv_canvas_get_settings(self->canvas);
    settings.hides_selection = self->is_facing = is_facing;
    sv_canvas_set_settings(self->canvas, settings);
}

static void turn_to_sketch(SvSketchWorkflow *self)
{
    SvViewpoint now;
    if (!self->editor->node || !sv_session_get_viewpoint(self->editor->session, &now))
        return;
    if (!self->is_facing)
        self->former = now;
    set_facing(self, true);
    const SvViewpoint facing = sv_viewpoint_facing(&now, self->editor, sv_canvas_get_camera(self->canvas));
    sv_navigator_go_to(self->navigator, &facing);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

/* To the former direction and projection, but still on what was drawn. The direction is changed if it would
 * not show how high the solid is. */
static void turn_back(SvSketchWorkflow *self)
{
    SvViewpoint now;
    if (!self->is_facing || !sv_session_get_viewpoint(self->editor->session, &now))
        return;
    set_facing(self, false);
    SvVec3 direction = sv_vec3_unit(sv_vec3_sub(self->former.eye, self->former.target));
    if (self->sized && fabs(sv_vec3_dot(direction, sv_vec3_unit(self->arrow.normal))) > LEAST_SLANT)
        direction = sv_vec3_add(direction, sv_vec3(0.45, -0.7, 0.5));
    const SvViewpoint turned = sv_viewpoint_look_from(&now, direction);
    const SvViewpoint back = sv_viewpoint_with_projection(&turned, self->former.ortho_height > 0);
    sv_navigator_go_to(self->navigator, &back);
}

void sv_sketch_workflow_start(SvSketchWorkflow *self, const SvAffine *frame, const SvFace *face)
{
    sv_session_set_selection(self->editor->session, NULL, 0);
    sv_sketch_editor_start(self->editor, frame, face);
    turn_to_sketch(self);
}

/* A flat sketch from which all has been deleted would be a row in the tree that shows nothing. */
static void drop_if_empty(const SvSketchEditor *editor)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(editor->session);
    const SvNode *node = editor->node ? sv_tree_find(draft->root, editor->node->id) : NULL;
    if (node && node->kind == SV_NODE_SKETCH && editor->profile->solved->entities->len == 0) {
        sv_edit_remove(draft, &editor->node->id, 1);
        sv_session_commit(editor->session, draft, _("Delete Empty Sketch"));
    }
}

void sv_sketch_workflow_leave(SvSketchWorkflow *self)
{
    self->sized = 0;
    drop_if_empty(self->editor);
    sv_sketch_editor_close(self->editor);
}

static bool is_swept(const SvNode *node)
{
    return node && sv_node_kind(node)->family == SV_FAMILY_SWEPT;
}

static void open_selected(SvSketchWorkflow *self, const SvFaceName *picked)
{
    const SvNode *node = sv_session_get_selected_node(self->editor->session);
    const SvNodeId id = node->id;
    if (node->kind == SV_NODE_LABEL) {
        choose_tool(self, "text");
        return;
    }
    choose_tool(self, "sketch");
    self->sized = 0;
    sv_sketch_editor_open(self->editor, id, picked);
    turn_to_sketch(self);
}

static void on_clicked(SvSketchWorkflow *self, int count, double x, double y)
{
    if (count != 2 || self->editor->node || !g_action_group_get_action_enabled(G_ACTION_GROUP(self), "edit"))
        return;
    SvFaceHover hover = {0};
    const SvFace *face = sv_face_hover_update(&hover, self->canvas, &(SvVec2){x, y});
    if (face && face->name.node == sv_session_get_selected_node(self->editor->session)->id)
        open_selected(self, &face->name);
    sv_face_hover_clear(&hover);
}

/* Whether the outline is known to share no area with the solid in its plane. */
static bool is_beside_solid(const SvSketchEditor *editor)
{
    const SvRegion *outline = editor->profile->region;
    if (!outline || !editor->surroundings ||
        outline->points->len + editor->surroundings->points->len > MOST_COMPARED_POINTS)
        return false;
    g_autoptr(SvRegion) solid = sv_region_new_resolved(editor->surroundings, SV_FILL_EVEN_ODD, NULL, NULL);
    const SvRegion *const both[] = {outline, solid};
    g_autoptr(SvRegion) shared =
        solid ? sv_region_new_boolean(SV_REGION_INTERSECTION, both, 2, NULL, NULL) : NULL;
    return shared && sv_region_area(shared) < 1e-4 * sv_region_area(outline);
}

static void make_solid(SvSketchWorkflow *self, SvNodeKind kind, bool cuts)
{
    SvSketchEditor *editor = self->editor;
    const bool is_beside = is_beside_solid(editor);
    if (!sv_sketch_command_make_solid(editor, self->canvas, kind, cuts) || !editor->node)
        return;
    self->sized = editor->node->id;
    self->arrow =
        (SvHeightArrow){.foot = sv_affine_point(
                            &editor->to_world, sv_bounds_centre(sv_strands_bounds(editor->profile->strands))),
                        .normal = sv_affine_column(&editor->to_world, 2),
                        .is_beside = is_beside};
    sv_sketch_editor_close(editor);
}

static void set_effect(SvSketchWorkflow *self, SvFeatureEffect effect)
{
    SvSession *session = self->editor->session;
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    const SvNodeId id = sv_session_get_selected_node(session)->id;
    if (sv_tree_feature_effect(draft->root, id) == effect)
        return;
    if (sv_edit_set_effect(draft, id, effect, self->canvas))
        sv_session_commit(session, draft, effect == SV_FEATURE_CUTS ? _("Cut") : _("Add"));
    else
        sv_session_notify(session, _("There is no solid to cut"));
}

static void toggle_through(SvSession *session)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    SvNode *node = sv_edit_node(draft, sv_session_get_selected_node(session)->id);
    node->shape.endless = !node->shape.endless;
    sv_session_commit(session, draft, _("Through everything"));
}

static void choose_pen(SvSketchEditor *editor, const char *name)
{
    sv_sketch_editor_select(editor, NULL, 0);
    for (SvPenShape shape = 0; shape < G_N_ELEMENTS(pen_names); shape++)
        if (g_str_equal(name, pen_names[shape]))
            editor->pen.shape = shape;
    sv_sketch_editor_announce(editor);
}

static void on_drawing_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    SvSketchWorkflow *self = data;
    SvSketchEditor *editor = self->editor;
    const char *name = g_action_get_name(G_ACTION(action));
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if (!editor->node || sv_session_is_previewing(editor->session))
        return;
    if (g_str_equal(name, "pen"))
        choose_pen(editor, g_variant_get_string(parameter, NULL));
    else if (g_str_equal(name, "round") && sv_sketch_command_round(editor))
        sv_sketch_bar_focus(self->bar, SV_SKETCH_ROUNDING);
    else if (g_str_equal(name, "offset") && sv_sketch_command_offset(editor))
        sv_sketch_bar_focus(self->bar, SV_SKETCH_DISTANCE);
    else if (g_str_equal(name, "import"))
        sv_path_choose(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self->canvas))), _("Import Outline"),
                       sv_session_get_path(editor->session), (SvPathFunc)sv_sketch_command_import, editor);
    else if (g_str_equal(name, "guide"))
        sv_sketch_command_toggle_guide(editor);
    else if (g_str_equal(name, "axis"))
        sv_sketch_command_toggle_axis(editor);
    else if (g_str_equal(name, "revolve"))
        make_solid(self, SV_NODE_REVOLVED_SKETCH,
                   sv_tree_feature_effect(sv_session_get_document(editor->session)->root, editor->node->id) ==
                       SV_FEATURE_CUTS);
    else if (g_str_equal(name, "extrude") || g_str_equal(name, "cut"))
        make_solid(self, SV_NODE_EXTRUDED_SKETCH, g_str_equal(name, "cut"));
}

static void on_plane(GSimpleAction *action G_GNUC_UNUSED, GVariant *number, gpointer self)
{
    const SvAffine frame = sv_ground_plane_frame((guint)g_variant_get_int32(number) % SV_GROUND_PLANE_COUNT);
    sv_sketch_workflow_start(self, &frame, NULL);
}

static void on_edit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer self)
{
    open_selected(self, NULL);
}

static void on_effect(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer self)
{
    set_effect(self,
               g_str_equal(g_variant_get_string(name, NULL), "cuts") ? SV_FEATURE_CUTS : SV_FEATURE_ADDS);
}

static void on_through(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer self)
{
    toggle_through(SV_SKETCH_WORKFLOW(self)->editor->session);
}

static void on_done(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    SvSketchWorkflow *self = data;
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    choose_tool(self, "move");
}

static void show_action(SvSketchWorkflow *self, const char *name, bool enabled, GVariant *state)
{
    GSimpleAction *action = G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
    g_simple_action_set_enabled(action, enabled);
    if (state)
        g_simple_action_set_state(action, state);
}

static void update(SvSketchWorkflow *self)
{
    SvSketchEditor *editor = self->editor;
    const SvNode *node = sv_session_get_selected_node(editor->session);
    const SvEntity *entity = sv_sketch_editor_selected(editor);
    const bool cuts = node && sv_tree_feature_effect(sv_session_get_document(editor->session)->root,
                                                     node->id) == SV_FEATURE_CUTS;
    if (!is_swept(node) || node->id != self->sized)
        self->sized = 0;
    if (!editor->node)
        turn_back(self);
    show_action(self, "edit",
                node && (is_swept(node) || sv_kind_is_sketch(node->kind)) && node != editor->node, NULL);
    show_action(self, "effect", is_swept(node), g_variant_new_string(cuts ? "cuts" : "adds"));
    show_action(self, "through", node && node->kind == SV_NODE_EXTRUDED_SKETCH,
                g_variant_new_boolean(node && node->shape.endless));
    show_action(self, "pen", true, g_variant_new_string(pen_names[editor->pen.shape]));
    show_action(self, "guide", entity, g_variant_new_boolean(entity && entity->is_guide));
    show_action(self, "axis", entity && entity->type == SV_ENTITY_LINE,
                g_variant_new_boolean(entity && entity->id == editor->profile->solved->axis));
    sv_widget_set_css_class(GTK_WIDGET(self->canvas), "takes-typing", editor->node != NULL); /* Space too */
    sv_sketch_bar_show(self->bar, sv_sketch_workflow_stage(self));
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_loaded(SvSketchWorkflow *self)
{
    set_facing(self, false);
    sv_sketch_workflow_leave(self);
}

static void on_mapped(SvSketchWorkflow *self)
{
    gtk_widget_insert_action_group(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self->canvas))), "sketch",
                                   G_ACTION_GROUP(self));
}

static void listen(SvSketchWorkflow *self, gpointer source, const char *signal, GCallback callback)
{
    g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

SvSketchWorkflow *sv_sketch_workflow_new(SvCanvas *canvas, SvSketchEditor *editor, SvSketchBar *bar)
{
    static const GActionEntry entries[] = {
        {.name = "plane", .activate = on_plane, .parameter_type = "i"},
        {.name = "edit", .activate = on_edit},
        {.name = "pen", .activate = on_drawing_action, .parameter_type = "s", .state = "''"},
        {.name = "round", .activate = on_drawing_action},
        {.name = "offset", .activate = on_drawing_action},
        {.name = "import", .activate = on_drawing_action},
        {.name = "guide", .activate = on_drawing_action, .state = "false"},
        {.name = "axis", .activate = on_drawing_action, .state = "false"},
        {.name = "extrude", .activate = on_drawing_action},
        {.name = "cut", .activate = on_drawing_action},
        {.name = "revolve", .activate = on_drawing_action},
        {.name = "effect", .activate = on_effect, .parameter_type = "s", .state = "''"},
        {.name = "through", .activate = on_through, .state = "false"},
        {.name = "done", .activate = on_done},
    };
    SvSketchWorkflow *self = g_object_new(SV_TYPE_SKETCH_WORKFLOW, NULL);
    self->canvas = g_object_ref(canvas);
    self->navigator = sv_navigator_new(canvas);
    self->editor = g_object_ref(editor);
    self->bar = g_object_ref_sink(bar);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);

    GtkGesture *clicks = gtk_gesture_click_new();
    gtk_widget_add_controller(GTK_WIDGET(canvas), GTK_EVENT_CONTROLLER(clicks));
    listen(self, clicks, "released", G_CALLBACK(on_clicked));
    listen(self, canvas, "map", G_CALLBACK(on_mapped));
    listen(self, editor, "changed", G_CALLBACK(update));
    listen(self, editor->session, "document-changed", G_CALLBACK(update));
    listen(self, editor->session, "selection-changed", G_CALLBACK(update));
    listen(self, editor->session, "loaded", G_CALLBACK(on_loaded));
    update(self);
    return self;
}

static void sv_sketch_workflow_finalize(GObject *object)
{
    SvSketchWorkflow *self = SV_SKETCH_WORKFLOW(object);
    g_object_unref(self->bar);
    g_object_unref(self->editor);
    g_object_unref(self->navigator);
    g_object_unref(self->canvas);
    G_OBJECT_CLASS(sv_sketch_workflow_parent_class)->finalize(object);
}

static void sv_sketch_workflow_class_init(SvSketchWorkflowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_sketch_workflow_finalize;
}

static void sv_sketch_workflow_init(SvSketchWorkflow *self G_GNUC_UNUSED)
{
}
