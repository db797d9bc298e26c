#include "app/deform/lattice-tool.h"

#include "app/deform/mirror-chooser.h"
#include "app/inspector/number-field.h"
#include "app/viewport/controls.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/sculpting/point-pick.h"

#define BOX_PRECISION 1e-3 /* of the solid's size */

enum {
    MOST_POINTS = SV_MAX_LATTICE_POINTS * SV_MAX_LATTICE_POINTS * SV_MAX_LATTICE_POINTS,
    USUAL_POINTS = 3, /* along each axis */
};

static const SvFieldSpec points_spec = {
    N_("Points of a new lattice"), SV_QUANTITY_COUNT, SV_MIN_LATTICE_POINTS, SV_MAX_LATTICE_POINTS, 1, false};

typedef enum {
    GESTURE_NONE,
    GESTURE_MOVING,
    GESTURE_CHOOSING, /* with a rectangle */
} Gesture;

struct _SvLatticeTool {
    SvStepTool parent_instance;
    SvCanvas *canvas; /* it owns the options, which alone use this */
    SvNumberField *count_fields[3];
    bool starts_afresh; /* though a lattice is the last step */

    SvStep step; /* that the next drag starts from */
    bool amends; /* it is the step before the site */
    bool is_chosen[MOST_POINTS];
    uint32_t hovered;

    Gesture gesture;
    SvDrag drag;
    SvVec2 corners[2];
};

G_DEFINE_FINAL_TYPE(SvLatticeTool, sv_lattice_tool, SV_TYPE_STEP_TOOL)

SvTool *sv_lattice_tool_new(void)
{
    return g_object_new(SV_TYPE_LATTICE_TOOL, NULL);
}

/* It has the middle of `bounds`, so that its mirror is the solid's, and is a little larger. */
static SvStep new_step(SvLatticeTool *self, SvBounds bounds)
{
    SvStep step = *sv_step_tool_settings(self);
    SvLattice *lattice = &step.lattice;
    const double precision = fmax(BOX_PRECISION * sv_bounds_diagonal(bounds), 10 * SV_MIN_LATTICE_SIZE);
    const SvVec3 half = sv_vec3_round_to(
        sv_vec3_add_scaled(sv_vec3(precision, precision, precision), sv_bounds_size(bounds), 0.5), precision);
    lattice->start = sv_vec3_round_to(sv_vec3_sub(sv_bounds_centre(bounds), half), precision);
    lattice->size = sv_vec3_scale(half, 2);
    for (int axis = 0; axis < 3; axis++)
        lattice->counts[axis] = (int)sv_number_field_get_value(self->count_fields[axis]);
    lattice->offsets = sv_lattice_new_offsets(lattice);
    return step;
}

static void choose_none(SvLatticeTool *self)
{
    memset(self->is_chosen, 0, sizeof self->is_chosen);
}

/* Brings `step` up to date. Returns false when there is no lattice to show yet. */
static bool aim(SvLatticeTool *self, SvCanvas *canvas)
{
    if (self->gesture != GESTURE_NONE)
        return true;
    const SvStepSite *site =
        sv_step_tool_aim(self, canvas, sv_session_get_selected_node(sv_canvas_get_session(canvas)), NULL);
    if (!site)
        return false;
    const SvStep *last = site->index > 0 ? sv_steps_get(site->leaf->steps, site->index - 1) : NULL;
    self->amends = last && last->kind == SV_STEP_LATTICE && !self->starts_afresh;
    const SvDeformedMesh *surface = self->amends ? NULL : sv_step_tool_surface(self, canvas);
    if (!self->amends && (!surface || surface->mesh->triangle_count == 0))
        return false;

    const SvStep step = self->amends ? sv_step_copy(last) : new_step(self, sv_step_tool_bounds(surface));
    if (memcmp(step.lattice.counts, self->step.lattice.counts, sizeof step.lattice.counts) != 0)
        choose_none(self);
    sv_step_clear(&self->step);
    self->step = step;
    return true;
}

/* With any drag that is under way. */
static SvVec3 *world_points(SvLatticeTool *self)
{
    const SvStep *step = sv_step_tool_live_step(self) ? sv_step_tool_live_step(self) : &self->step;
    SvVec3 *points = g_new(SvVec3, step->lattice.offsets->len);
    for (size_t i = 0; i < step->lattice.offsets->len; i++)
        points[i] = sv_affine_point(
            &sv_step_tool_site(self)->to_world,
            sv_vec3_add(sv_lattice_home(&step->lattice, i), g_array_index(step->lattice.offsets, SvVec3, i)));
    return points;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    g_autofree SvVec3 *points = pointer && aim(self, canvas) ? world_points(self) : NULL;
    self->hovered = points ? sv_pick_point(points, self->step.lattice.offsets->len,
                                           sv_canvas_get_camera(canvas), pointer->at)
                           : SV_NO_POINT;
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    hover(tool, canvas, pointer);
    if (pointer->modifiers & GDK_CONTROL_MASK && self->hovered == SV_NO_POINT && aim(self, canvas)) {
        self->gesture = GESTURE_CHOOSING;
        self->corners[0] = self->corners[1] = pointer->at;
        if (!(pointer->modifiers & GDK_SHIFT_MASK))
            choose_none(self);
        return true;
    }
    if (self->hovered == SV_NO_POINT)
        return false;

    const bool adds = pointer->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK);
    const bool was_chosen = self->is_chosen[self->hovered];
    if (!adds && !was_chosen)
        choose_none(self);
    self->is_chosen[self->hovered] = !(adds && was_chosen);

    const SvCamera *camera = sv_canvas_get_camera(canvas);
    g_autofree SvVec3 *points = world_points(self);
    const SvHandle handle = {SV_HANDLE_TILE, .anchor = points[self->hovered], .direction = camera->forward,
                             .across = {camera->right, camera->up}};
    self->drag = sv_drag_begin(&handle, camera, pointer->at, NULL);
    self->gesture = GESTURE_MOVING;
    return true;
}

static size_t twin_of(const SvLattice *lattice, SvSymmetry symmetry, size_t point)
{
    const SvVec3 signs = sv_symmetry_direction(symmetry, sv_vec3(1, 1, 1));
    int place[3];
    sv_lattice_place(lattice, point, place);
    for (int axis = 0; axis < 3; axis++)
        if (signs.at[axis] < 0)
            place[axis] = lattice->counts[axis] - 1 - place[axis];
    return sv_lattice_point(lattice, place);
}

static void show(SvLatticeTool *self, SvCanvas *canvas, const SvStep *step)
{
    if (self->amends)
        sv_step_tool_amend(self, canvas, step);
    else
        sv_step_tool_preview(self, canvas, step);
}

/* Of two chosen twins, the one on the side that is held leads. A point in the mirror stays in it. */
static void move_points(SvLatticeTool *self, SvCanvas *canvas, SvVec3 offset)
{
    const SvSymmetry symmetry = sv_step_tool_settings(self)->brush.symmetry;
    const SvVec3 image = sv_symmetry_direction(symmetry, offset), level = sv_vec3_mix(offset, image, 0.5);
    const size_t held_twin = twin_of(&self->step.lattice, symmetry, self->hovered);
    g_auto(SvStep) step = sv_step_copy(&self->step);
    g_array_unref(step.lattice.offsets);
    step.lattice.offsets = g_array_copy(self->step.lattice.offsets);
    for (size_t i = 0; i < step.lattice.offsets->len; i++) {
        const size_t twin = twin_of(&step.lattice, symmetry, i);
        if (!self->is_chosen[i] && !self->is_chosen[twin])
            continue;
        const bool leads =
            self->is_chosen[i] && (!self->is_chosen[twin] || (i < twin) == (self->hovered < held_twin));
        const SvVec3 by = twin == i || held_twin == self->hovered ? level : leads ? offset : image;
        SvVec3 *sum = &g_array_index(step.lattice.offsets, SvVec3, i);
        *sum =
            sv_vec3_round_to(sv_vec3_add(*sum, by), 1e-3 * BOX_PRECISION * sv_vec3_length(step.lattice.size));
    }
    show(self, canvas, &step);
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    self->corners[1] = pointer->at;
    if (self->gesture == GESTURE_MOVING && self->is_chosen[self->hovered] &&
        sv_drag_update(&self->drag, pointer->at, (SvSnapping){0}))
        move_points(self, canvas,
                    sv_step_site_offset(sv_step_tool_site(self), &self->drag,
                                        sv_affine_column(&self->drag.motion.map, 3)));
}

static void choose_in_rectangle(SvLatticeTool *self, const SvCamera *camera)
{
    const SvVec2 a = self->corners[0], b = self->corners[1];
    g_autofree SvVec3 *points = world_points(self);
    for (size_t i = 0; i < self->step.lattice.offsets->len; i++) {
        SvVec3 seen;
        self->is_chosen[i] |= sv_camera_project(camera, points[i], &seen) &&
                              (seen.x < a.x) != (seen.x < b.x) && (seen.y < a.y) != (seen.y < b.y);
    }
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    if (self->gesture == GESTURE_CHOOSING)
        choose_in_rectangle(self, sv_canvas_get_camera(canvas));
    self->starts_afresh &= !sv_step_tool_live_step(self);
    self->gesture = GESTURE_NONE;
    SV_TOOL_CLASS(sv_lattice_tool_parent_class)->release(tool, canvas, pointer);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    SV_LATTICE_TOOL(tool)->gesture = GESTURE_NONE;
    SV_TOOL_CLASS(sv_lattice_tool_parent_class)->cancel(tool, canvas);
}

static bool dismiss(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    const bool had_any = memchr(self->is_chosen, true, sizeof self->is_chosen) != NULL;
    choose_none(self);
    return had_any;
}

static void draw_cage(SvLatticeTool *self, cairo_t *cr, const SvCamera *camera)
{
    const SvLattice *lattice = &self->step.lattice;
    g_autofree SvVec3 *points = world_points(self);
    for (size_t i = 0; i < lattice->offsets->len; i++)
        for (int axis = 0; axis < 3; axis++) {
            int place[3];
            sv_lattice_place(lattice, i, place);
            if (++place[axis] < lattice->counts[axis])
                sv_overlay_trace(cr, camera, (SvVec3[]){points[i], points[sv_lattice_point(lattice, place)]},
                                 2, false);
        }
    sv_overlay_stroke(cr, SV_OVERLAY_PLAIN, 0.75);
    for (size_t i = 0; i < lattice->offsets->len; i++)
        sv_overlay_dot(cr, camera, points[i], self->is_chosen[i] ? SV_OVERLAY_ACTIVE : SV_OVERLAY_ACCENT,
                       i == self->hovered ? 5.5 : 3.5);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    if (!aim(self, canvas)) {
        sv_step_tool_draw_selection_hint(self, canvas, cr);
        return;
    }
    SV_TOOL_CLASS(sv_lattice_tool_parent_class)->draw(tool, canvas, cr);
    draw_cage(self, cr, sv_canvas_get_camera(canvas));
    if (self->gesture != GESTURE_CHOOSING)
        return;
    const SvVec2 a = self->corners[0], b = self->corners[1];
    cairo_rectangle(cr, a.x, a.y, b.x - a.x, b.y - a.y);
    sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, 1);
}

static void on_new_lattice(SvLatticeTool *self)
{
    self->starts_afresh = true;
    choose_none(self);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvLatticeTool *self = SV_LATTICE_TOOL(tool);
    self->canvas = canvas;
    GtkBox *bar = GTK_BOX(sv_control_row(3, gtk_label_new(_("Points")), NULL));
    for (int axis = 0; axis < 3; axis++) {
        SvNumberField *field = self->count_fields[axis] = sv_number_field_new(&points_spec, axis);
        sv_number_field_set_value(field, USUAL_POINTS);
        g_signal_connect_object(field, "edited", G_CALLBACK(on_new_lattice), self, G_CONNECT_SWAPPED);
        gtk_box_append(bar, GTK_WIDGET(field));
    }
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "label", _("New Lattice"), "focus-on-click", FALSE, NULL);
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_new_lattice), self, G_CONNECT_SWAPPED);
    gtk_box_append(bar, button);
    gtk_box_append(bar, sv_mirror_chooser_new(tool, canvas));
    gtk_box_append(bar, sv_step_tool_create_settings(self));
    return GTK_WIDGET(bar);
}

static void sv_lattice_tool_finalize(GObject *object)
{
    sv_step_clear(&SV_LATTICE_TOOL(object)->step);
    G_OBJECT_CLASS(sv_lattice_tool_parent_class)->finalize(object);
}

static void sv_lattice_tool_class_init(SvLatticeToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_lattice_tool_finalize;
    tool->hover = hover;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->dismiss = dismiss;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_lattice_tool_init(SvLatticeTool *self)
{
    self->hovered = SV_NO_POINT;
    *sv_step_tool_settings(self) = sv_gesture_step_new(SV_STEP_LATTICE);
}
