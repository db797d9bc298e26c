#include "app/deform/stroke-tool.h"

#include "app/inspector/number-field.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/controls.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/sculpting/stroke-path.h"
#include "interaction/surface-pick.h"

#define PICK_SPACING 2.0  /* pixels */
#define STRENGTH_STEP 5.0 /* percent, for each press of a key */

enum {
    PART_POINTS = 32,
    CURSOR_SIDES = 48
};

static const SvFieldSpec strength_spec = {
    N_("Strength, which { and } change"), SV_QUANTITY_PERCENT, 1, 100, STRENGTH_STEP, false};

struct _SvStrokeTool {
    SvBrushTool parent_instance;
    SvBrushPreset preset;
    SvCanvas *canvas; /* it owns the options, which alone use this */
    SvNumberField *strength_field;

    bool has_cursor;
    SvVec3 cursor; /* in the leaf's space */

    /* During a gesture */
    SvStep step; /* without the path */
    SvStrokePath path;
    size_t part_count; /* of a long stroke, that are shown as steps of their own */
    SvPointer pointer;
    SvScene *scene; /* that the stroke began on, so that it does not ride up its own ridge */
    SvCaster *caster;
};

G_DEFINE_FINAL_TYPE(SvStrokeTool, sv_stroke_tool, SV_TYPE_BRUSH_TOOL)

SvTool *sv_stroke_tool_new(SvBrushPreset preset)
{
    SvStrokeTool *self = g_object_new(SV_TYPE_STROKE_TOOL, NULL);
    self->preset = preset;
    *sv_step_tool_settings(self) = sv_brush_preset_step(preset);
    sv_brush_tool_set_usual_radius(self, sv_brush_preset_radius(preset));
    return SV_TOOL(self);
}

static SvStep step_for(SvStrokeTool *self, GdkModifierType modifiers)
{
    SvStep step = sv_brush_tool_new_step(self);
    double strength = sv_number_field_get_value(self->strength_field) / 100;
    if (modifiers & GDK_SHIFT_MASK && self->preset != SV_BRUSH_SMOOTH) {
        const SvStep own = step;
        step = sv_brush_preset_step(SV_BRUSH_SMOOTH);
        step.seconds = own.seconds;
        step.brush = (SvBrush){own.brush.radius, step.brush.core, own.brush.symmetry, own.brush.refine};
        strength = step.strength;
    }
    if (step.kind == SV_STEP_STROKE)
        step.strength = copysign(strength, step.strength) * (modifiers & GDK_CONTROL_MASK ? -1 : 1);
    else
        step.strength = strength;
    return step;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    self->has_cursor = pointer && sv_brush_tool_aim(self, canvas, pointer, &self->cursor);
}

static bool touch(SvStrokeTool *self, SvCanvas *canvas, SvVec3 point, double pressure)
{
    self->cursor = point;
    self->has_cursor = true;
    if (!sv_stroke_path_wants(&self->path, point))
        return false;
    sv_stroke_path_add(&self->path, point, sv_brush_tool_anchor(self, canvas, point).rest, pressure);
    if (sv_stroke_path_is_full(&self->path))
        sv_session_notify(sv_canvas_get_session(canvas),
                          _("This stroke is as long as one can be. Go on with another"));
    return true;
}

/* While it is drawn, a long stroke is shown as a row of short steps. Only the last is played again for each
 * frame, which thus costs the same however long the stroke grows. */
static void show(SvStrokeTool *self, SvCanvas *canvas)
{
    const size_t count = self->path.rests->len;
    for (; (self->part_count + 2) * PART_POINTS < count; self->part_count++) {
        const size_t first = self->part_count * PART_POINTS;
        g_auto(SvStep) part = sv_stroke_path_step(&self->path, &self->step, first, first + PART_POINTS + 1);
        part.seconds = 0;
        sv_step_tool_add_part(self, canvas, &part);
    }
    g_auto(SvStep) last =
        sv_stroke_path_step(&self->path, &self->step, self->part_count * PART_POINTS, count);
    sv_step_tool_preview(self, canvas, &last);
}

static void begin(SvBrushTool *tool, SvCanvas *canvas, const SvPointer *pointer, SvVec3 point)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    self->step = step_for(self, pointer->modifiers);
    self->path = (SvStrokePath){.radius = self->step.brush.radius};
    self->pointer = *pointer;
    self->scene = sv_scene_ref(sv_canvas_get_scene(canvas));
    self->caster = sv_caster_new(self->scene, &sv_canvas_get_rendering(canvas)->sections);
    touch(self, canvas, point, pointer->pressure);
    show(self, canvas);
}

/* Only the copy of the leaf that the stroke began on counts. */
static bool pick_own_leaf(SvStrokeTool *self, SvCanvas *canvas, const SvRay *ray, SvVec3 *point)
{
    const SvStepSite *site = sv_step_tool_site(self);
    const SvLeaf *leaf =
        sv_pick_surface(self->caster, self->scene, &sv_canvas_get_rendering(canvas)->sections,
                        &sv_session_get_document(sv_canvas_get_session(canvas))->look, ray, point);
    if (!leaf || leaf->source != site->leaf->id || !sv_affine_equal(&leaf->to_world, &site->to_world))
        return false;
    *point = sv_affine_point(&site->to_leaf, *point);
    return true;
}

/* Follows the pointer's whole way, so that a quick stroke has no gaps. */
static void move(SvBrushTool *tool, SvCanvas *canvas, const SvPointer *to)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    const SvPointer *from = &self->pointer;
    const int count = 1 + (int)(hypot(to->at.x - from->at.x, to->at.y - from->at.y) / PICK_SPACING);
    bool has_grown = false;
    for (int i = 1; i <= count; i++) {
        const double share = (double)i / count;
        const SvRay ray = {sv_vec3_mix(from->ray.origin, to->ray.origin, share),
                           sv_vec3_unit(sv_vec3_mix(from->ray.direction, to->ray.direction, share))};
        SvVec3 point;
        if (pick_own_leaf(self, canvas, &ray, &point))
            has_grown |= touch(self, canvas, point, from->pressure + share * (to->pressure - from->pressure));
    }
    self->pointer = *to;
    if (has_grown || (self->path.rests->len == 1 && sv_stroke_path_press(&self->path, to->pressure)))
        show(self, canvas);
}

static void finish(SvBrushTool *tool, SvCanvas *canvas)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    if (self->part_count == 0)
        return;
    g_auto(SvStep) whole = sv_stroke_path_step(&self->path, &self->step, 0, self->path.rests->len);
    sv_step_tool_drop_parts(self);
    sv_step_tool_preview(self, canvas, &whole);
}

static void end(SvBrushTool *tool)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    sv_stroke_path_clear(&self->path);
    self->part_count = 0;
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->scene, sv_scene_unref);
}

static bool key(SvTool *tool, SvCanvas *canvas, guint keyval, GdkModifierType modifiers)
{
    if (keyval != GDK_KEY_braceleft && keyval != GDK_KEY_braceright)
        return SV_TOOL_CLASS(sv_stroke_tool_parent_class)->key(tool, canvas, keyval, modifiers);
    SvNumberField *field = SV_STROKE_TOOL(tool)->strength_field;
    const double steps =
        round(sv_number_field_get_value(field) / STRENGTH_STEP) + (keyval == GDK_KEY_braceright ? 1 : -1);
    sv_number_field_set_value(field,
                              CLAMP(steps * STRENGTH_STEP, strength_spec.minimum, strength_spec.maximum));
    return true;
}

static void trace_circle(cairo_t *cr, const SvCamera *camera, const SvAffine *to_world,
                         const SvAnchor *centre, double radius)
{
    const SvVec3 aside = fabs(centre->normal.z) < 0.5 ? sv_vec3(0, 0, 1) : sv_vec3(1, 0, 0);
    const SvVec3 u = sv_vec3_unit(sv_vec3_cross(centre->normal, aside)), v = sv_vec3_cross(centre->normal, u);
    SvVec3 points[CURSOR_SIDES];
    for (int i = 0; i < CURSOR_SIDES; i++) {
        const double angle = 2 * G_PI * i / CURSOR_SIDES;
        const SvVec3 spoke = sv_vec3_add_scaled(sv_vec3_scale(u, cos(angle)), v, sin(angle));
        points[i] = sv_affine_point(to_world, sv_vec3_add_scaled(centre->position, spoke, radius));
    }
    sv_overlay_trace(cr, camera, points, CURSOR_SIDES, true);
}

/* The circle lies on the surface, or faces the eye until that has been fetched. A dot shows its mirror image.
 */
static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    SV_TOOL_CLASS(sv_stroke_tool_parent_class)->draw(tool, canvas, cr);
    if (!self->has_cursor)
        return;
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvStepSite *site = sv_step_tool_site(self);
    const SvBrush brush = sv_brush_tool_new_step(self).brush;
    SvDeformedMesh *surface = sv_step_tool_surface(self, canvas);
    SvAnchor anchor = {.position = self->cursor,
                       .normal = sv_vec3_unit(sv_affine_direction(&site->to_leaf, camera->forward))};
    if (surface && surface->mesh->triangle_count > 0) {
        anchor = sv_surface_anchor(surface, self->cursor);
        if (brush.symmetry != SV_SYMMETRY_NONE) {
            const SvMeshPoint twin =
                sv_deformed_mesh_locate(surface, sv_brush_side(&brush, surface, 1, anchor.rest));
            sv_overlay_dot(cr, camera,
                           sv_affine_point(&site->to_world, sv_deformed_mesh_position(surface, twin)),
                           SV_OVERLAY_ACCENT, 2.5);
        }
    }
    trace_circle(cr, camera, &site->to_world, &anchor, brush.radius);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 1.5);
}

static void change_mask(SvStrokeTool *self, SvStepKind kind)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    if (!sv_step_tool_aim(self, self->canvas, sv_session_get_selected_node(session), NULL)) {
        sv_session_notify(session, _("Select the solid whose mask is to change"));
        return;
    }
    SvStep step = sv_step_new(kind);
    step.seconds = sv_step_tool_settings(self)->seconds;
    sv_step_tool_commit(self, self->canvas, &step);
}

static void on_invert(SvStrokeTool *self)
{
    change_mask(self, SV_STEP_INVERT_MASK);
}

static void on_clear(SvStrokeTool *self)
{
    change_mask(self, SV_STEP_CLEAR_MASK);
}

static void add_button(SvStrokeTool *self, GtkBox *bar, const char *label, void (*act)(SvStrokeTool *self))
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "focus-on-click", FALSE, NULL);
    g_signal_connect_object(button, "clicked", G_CALLBACK(act), self, G_CONNECT_SWAPPED);
    gtk_box_append(bar, button);
}

static void add_options(SvBrushTool *tool, SvCanvas *canvas, GtkBox *bar)
{
    SvStrokeTool *self = SV_STROKE_TOOL(tool);
    self->canvas = canvas;
    self->strength_field = sv_number_field_new(&strength_spec, -1);
    sv_number_field_set_value(self->strength_field, 100 * fabs(sv_brush_preset_step(self->preset).strength));
    gtk_widget_add_css_class(GTK_WIDGET(self->strength_field), "bar-field");
    gtk_box_append(bar, gtk_label_new(_("Strength")));
    gtk_box_append(bar, GTK_WIDGET(self->strength_field));
    if (self->preset != SV_BRUSH_MASK)
        return;
    add_button(self, bar, _("Invert"), on_invert);
    add_button(self, bar, _("Clear"), on_clear);
}

static void sv_stroke_tool_class_init(SvStrokeToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    SvBrushToolClass *brush = SV_BRUSH_TOOL_CLASS(class);
    tool->hover = hover;
    tool->key = key;
    tool->draw = draw;
    brush->begin = begin;
    brush->move = move;
    brush->finish = finish;
    brush->end = end;
    brush->add_options = add_options;
}

static void sv_stroke_tool_init(SvStrokeTool *self G_GNUC_UNUSED)
{
}
