#include "app/sketch/marks.h"

#include "geometry/planar/vec2.h"
#include "interaction/sketching/reshape.h"
#include "model/parameters/driver.h"

/* In pixels. */
#define FINEST_GRID 4.5
#define LABEL_GAP 20.0
#define LABEL_REACH ((SvVec2){22, 11})

#define TROUBLE SV_OVERLAY_X /* red */

enum {
    DIGITS = 5,
    MOST_LABELS = 60, /* with more, only those of the selection show */
};

/* It passes over points that are within a pixel of the last, of which a drawing may have a great many. */
static void trace(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor, const SvVec2 *places,
                  size_t count, bool closed)
{
    g_autofree SvVec3 *points = g_new(SvVec3, count);
    const double pixel = sv_sketch_editor_pixel(editor, camera, places[0]);
    size_t length = 0;
    for (size_t i = 0, last = 0; i < count; i++)
        if (i == 0 || i + 1 == count || sv_vec2_distance(places[i], places[last]) > pixel)
            points[length++] = sv_sketch_editor_lift(editor, places[last = i]);
    sv_overlay_trace(cr, camera, points, length, closed);
}

static void trace_region(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                         const SvRegion *region)
{
    const SvOutlines loops = sv_region_outlines(region);
    for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
        trace(cr, camera, editor, loops.points + first, loops.sizes[loop], true);
}

static SvVec2 middle_of_view(const SvSketchEditor *editor, const SvCamera *camera)
{
    const SvRay ray = sv_camera_ray(camera, camera->width / 2.0, camera->height / 2.0);
    SvVec2 middle = {0, 0};
    sv_sketch_editor_locate(editor, &ray, &middle);
    return middle;
}

double sv_sketch_grid_spacing(const SvSketchEditor *editor, const SvCamera *camera)
{
    const double least = FINEST_GRID * sv_sketch_editor_pixel(editor, camera, middle_of_view(editor, camera));
    const double power = pow(10, ceil(log10(least)));
    return power / 2 >= least ? power / 2 : power;
}

static void trace_grid(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor, double spacing)
{
    const SvVec2 middle = middle_of_view(editor, camera);
    const double reach =
        hypot(camera->width, camera->height) / 2 * sv_sketch_editor_pixel(editor, camera, middle);
    const int count = (int)fmin(500, reach / spacing);
    for (int i = -count; i <= count; i++) {
        const double x = (round(middle.x / spacing) + i) * spacing,
                     y = (round(middle.y / spacing) + i) * spacing;
        trace(cr, camera, editor, (SvVec2[]){{x, middle.y - reach}, {x, middle.y + reach}}, 2, false);
        trace(cr, camera, editor, (SvVec2[]){{middle.x - reach, y}, {middle.x + reach, y}}, 2, false);
    }
}

static void stroke_faintly(cairo_t *cr, double alpha)
{
    cairo_set_source_rgba(cr, 0.42, 0.46, 0.55, alpha);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

void sv_sketch_draw_plane(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor)
{
    const double spacing = sv_sketch_grid_spacing(editor, camera), far = SV_MAX_SKETCH_LENGTH;
    cairo_save(cr);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE); /* sharper, and many times quicker */
    trace_grid(cr, camera, editor, spacing);
    stroke_faintly(cr, 0.1);
    trace_grid(cr, camera, editor, 10 * spacing);
    stroke_faintly(cr, 0.25);
    for (int axis = 0; axis < 2; axis++) {
        const SvVec2 end = {axis == 0 ? far : 0, axis == 1 ? far : 0};
        trace(cr, camera, editor, (SvVec2[]){sv_vec2_scale(end, -1), end}, 2, false);
        sv_overlay_set_colour(cr, sv_overlay_axis_colour(axis), 0.55);
        cairo_stroke(cr);
    }
    cairo_restore(cr);
    if (editor->surroundings) {
        trace_region(cr, camera, editor, editor->surroundings);
        sv_overlay_stroke(cr, SV_OVERLAY_SNAP, 1);
    }
}

static void draw_strand(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                        const SvStrand *strand, SvOverlayColour colour)
{
    const bool is_axis = strand->entity == editor->profile->solved->axis;
    trace(cr, camera, editor, sv_strand_point(strand, 0, 0), strand->points->len, false);
    cairo_set_dash(cr, is_axis ? (double[]){16, 6, 1, 6} : (double[]){5, 6, 5, 6},
                   is_axis || strand->is_guide ? 4 : 0, 0);
    sv_overlay_stroke(cr, colour, (strand->is_guide ? 1.25 : 2) + (colour == SV_OVERLAY_ACTIVE ? 1.25 : 0));
    cairo_set_dash(cr, NULL, 0, 0);
}

static SvOverlayColour colour_of(const SvSketchEditor *editor, SvEntityId id, SvEntityId hovered,
                                 bool in_trouble)
{
    return id == hovered || sv_sketch_list_has(editor->selection, id) ? SV_OVERLAY_ACTIVE
           : in_trouble                                               ? TROUBLE
                                                                      : SV_OVERLAY_ACCENT;
}

/* For each end of the strands, how many of those that bound something it has. */
static int *count_ends(const SvStrands *strands)
{
    int *counts = g_new0(int, strands->end_count + 1);
    for (guint i = 0; i < 2 * strands->all->len; i++)
        counts[sv_strand(strands, i / 2)->ends[i % 2]] += !sv_strand(strands, i / 2)->is_guide;
    return counts;
}

/* A point that is held is square, and a loose end is large and red. */
static void draw_points(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor, SvEntityId hovered)
{
    const SvProfile *profile = editor->profile;
    g_autofree int *counts = count_ends(profile->strands);
    for (guint i = 0; i < profile->solved->entities->len; i++) {
        const SvEntity *point = sv_sketch_entity(profile->solved, i);
        if (point->type != SV_ENTITY_POINT)
            continue;
        const bool in_trouble = counts[i] == 1 || sv_sketch_list_has(profile->strands->unrounded, point->id);
        const bool is_held = sv_entity_has(point, SV_SKETCH_X) || sv_entity_has(point, SV_SKETCH_Y);
        (is_held ? sv_overlay_square : sv_overlay_dot)(cr, camera, sv_sketch_editor_lift(editor, point->at),
                                                       colour_of(editor, point->id, hovered, in_trouble),
                                                       in_trouble ? 4.5 : 3.5);
    }
}

/* Where a dimension's label belongs, and the direction in which it stands off from there. */
static SvVec2 find_label_foot(const SvSketchEditor *editor, const SvSketch *sketch, const SvEntity *entity,
                              SvSketchDimension dimension, SvVec2 *outward)
{
    *outward = (SvVec2){0, 1};
    if (entity->type == SV_ENTITY_POINT) {
        *outward = dimension == SV_SKETCH_X   ? (SvVec2){0, -1}
                   : dimension == SV_SKETCH_Y ? (SvVec2){-2, 0}
                                              : (SvVec2){1, 1};
        return entity->at;
    }
    if (entity->type == SV_ENTITY_CIRCLE)
        return sv_vec2_add(sv_sketch_place(sketch, entity, 0),
                           (SvVec2){0, entity->dimensions[SV_SKETCH_DIAMETER] / 2});
    if (entity->type == SV_ENTITY_LINE || entity->type == SV_ENTITY_ARC) {
        const SvVec2 from = sv_sketch_place(sketch, entity, 0), to = sv_sketch_place(sketch, entity, 1);
        const SvVec2 right = sv_vec2_left(sv_vec2_sub(from, to));
        const double bulge = tan(sv_sketch_measure(sketch, entity, SV_SKETCH_SWEEP) * G_PI / 720) / 2;
        const bool opposite = dimension == SV_SKETCH_ANGLE || dimension == SV_SKETCH_SWEEP;
        *outward = sv_vec2_scale(sv_vec2_unit(right), (bulge < 0) != opposite ? -1 : 1);
        outward->x *= 1.6; /* a label is wider than it is tall */
        return sv_vec2_add(sv_vec2_mix(from, to, 0.5), sv_vec2_scale(right, bulge));
    }
    for (guint i = 0; entity->type == SV_ENTITY_OFFSET && i < editor->profile->strands->all->len; i++) {
        const SvStrand *strand = sv_strand(editor->profile->strands, i);
        if (strand->entity == entity->id)
            return sv_vec2_mix(*sv_strand_point(strand, 0, 0), *sv_strand_point(strand, 0, 1), 0.3);
    }
    return sv_sketch_place(
        sketch, entity->type == SV_ENTITY_OFFSET ? sv_sketch_find(sketch, sv_entity_part(entity, 0)) : entity,
        0);
}

static bool place_label(const SvSketchEditor *editor, const SvCamera *camera, const SvSketch *sketch,
                        SvSketchKey key, SvVec2 *at)
{
    SvVec2 outward;
    const SvVec2 foot = find_label_foot(editor, sketch, sv_sketch_find(sketch, sv_sketch_key_entity(key)),
                                        sv_sketch_key_dimension(key), &outward);
    const double gap = LABEL_GAP * sv_sketch_editor_pixel(editor, camera, foot);
    SvVec3 seen;
    if (!sv_camera_project(
            camera, sv_sketch_editor_lift(editor, sv_vec2_add(foot, sv_vec2_scale(outward, gap))), &seen))
        return false;
    *at = (SvVec2){seen.x, seen.y};
    return seen.x > 0 && seen.y > 0 && seen.x < camera->width && seen.y < camera->height;
}

void sv_sketch_draw_dimension(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                              const SvSketch *sketch, SvSketchKey key, const char *text,
                              SvOverlayColour colour)
{
    static const char *const signs[SV_SKETCH_DIMENSION_COUNT] = {[SV_SKETCH_X] = "X ",
                                                                 [SV_SKETCH_Y] = "Y ",
                                                                 [SV_SKETCH_ROUNDING] = "R ",
                                                                 [SV_SKETCH_RADIUS] = "R ",
                                                                 [SV_SKETCH_DIAMETER] = "Ø "};
    const SvSketchDimension dimension = sv_sketch_key_dimension(key);
    g_autofree char *number = sv_quantity_format(
        sv_sketch_measure(sketch, sv_sketch_find(sketch, sv_sketch_key_entity(key)), dimension), DIGITS);
    g_autofree char *label = g_strconcat(signs[dimension] ? signs[dimension] : "", text ? text : number,
                                         sv_sketch_dimensions[dimension].in_degrees ? "°" : "", NULL);
    SvVec2 at;
    if (place_label(editor, camera, sketch, key, &at))
        sv_overlay_label(cr, camera, at, colour, label);
}

/* What drawing and snapping set by themselves has no label, and equal roundings share one. */
static bool deserves_label(const SvEntity *entity, SvSketchDimension dimension, double *last_rounding)
{
    const double value = entity->dimensions[dimension], before = *last_rounding;
    if (dimension == SV_SKETCH_ROUNDING)
        *last_rounding = value;
    return dimension == SV_SKETCH_ANGLE      ? fmod(value, 90) != 0
           : dimension == SV_SKETCH_ROUNDING ? value != before
                                             : dimension != SV_SKETCH_SWEEP && value != 0;
}

static GArray *list_labels(const SvSketchEditor *editor)
{
    const SvSketch *sketch = editor->profile->solved;
    g_autoptr(GArray) driven = sv_node_driven_dimensions(editor->node);
    GArray *keys = g_array_new(false, false, sizeof(SvSketchKey));
    double last_rounding = 0;
    for (guint i = 0; i < sketch->entities->len; i++)
        for (int dimension = 0; dimension < SV_SKETCH_DIMENSION_COUNT; dimension++) {
            const SvEntity *entity = sv_sketch_entity(sketch, i);
            const SvSketchKey key = sv_sketch_key(entity->id, dimension);
            if (sv_entity_has(entity, dimension) &&
                (deserves_label(entity, dimension, &last_rounding) ||
                 (dimension != SV_SKETCH_ROUNDING && sv_sketch_list_has(driven, key))))
                g_array_append_val(keys, key);
        }
    for (guint i = keys->len > MOST_LABELS ? keys->len : 0; i-- > 0;)
        if (editor->selection->len > MOST_LABELS ||
            !sv_sketch_list_has(editor->selection, sv_sketch_key_entity(g_array_index(keys, SvSketchKey, i))))
            g_array_remove_index_fast(keys, i);
    return keys;
}

static void draw_labels(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor)
{
    const SvSketch *sketch = editor->profile->solved;
    g_autoptr(GArray) keys = list_labels(editor);
    for (guint i = 0; i < keys->len; i++) {
        const SvSketchKey key = g_array_index(keys, SvSketchKey, i);
        const SvDriver *driver = sv_node_find_expression(editor->node, sv_sketch_property(editor->node, key));
        g_autofree char *text =
            driver ? g_strdup_printf("%s = %.*g", sv_lone_expression_text(driver->expression), DIGITS,
                                     driver->given.numbers[0])
                   : NULL;
        const bool in_trouble = editor->profile->is_contradictory || (driver && driver->problem);
        sv_sketch_draw_dimension(cr, camera, editor, sketch, key, text,
                                 in_trouble ? TROUBLE : SV_OVERLAY_PLAIN);
    }
}

SvSketchKey sv_sketch_dimension_at(const SvSketchEditor *editor, const SvCamera *camera, SvVec2 at)
{
    g_autoptr(GArray) keys = list_labels(editor);
    for (guint i = keys->len; i-- > 0;) {
        SvVec2 label;
        if (place_label(editor, camera, editor->profile->solved, g_array_index(keys, SvSketchKey, i),
                        &label) &&
            fabs(at.x - label.x) < LABEL_REACH.x && fabs(at.y - label.y) < LABEL_REACH.y)
            return g_array_index(keys, SvSketchKey, i);
    }
    return 0;
}

GArray *sv_sketch_label_entities(const SvSketchEditor *editor, SvSketchKey label)
{
    const SvSketch *sketch = editor->profile->solved;
    const SvEntity *labelled = sv_sketch_find(sketch, sv_sketch_key_entity(label));
    GArray *ids = g_array_new(false, false, sizeof(SvEntityId));
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *entity = sv_sketch_entity(sketch, i);
        if (entity == labelled ||
            (sv_sketch_key_dimension(label) == SV_SKETCH_ROUNDING &&
             entity->dimensions[SV_SKETCH_ROUNDING] == labelled->dimensions[SV_SKETCH_ROUNDING]))
            g_array_append_val(ids, entity->id);
    }
    return ids;
}

void sv_sketch_draw(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor, SvEntityId hovered)
{
    const SvStrands *strands = editor->profile->strands;
    if (editor->profile->region)
        trace_region(cr, camera, editor, editor->profile->region);
    sv_overlay_fill(cr, SV_OVERLAY_ACCENT, 0.22);
    for (guint i = 0; i < strands->all->len; i++) {
        const SvStrand *strand = sv_strand(strands, i);
        draw_strand(cr, camera, editor, strand, colour_of(editor, strand->entity, hovered, strand->is_open));
    }
    draw_points(cr, camera, editor, hovered);
    draw_labels(cr, camera, editor);
}

void sv_sketch_draw_additions(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                              const SvSketch *trial)
{
    g_autoptr(SvStrands) strands = sv_strands_new(trial, editor->node->shape.fineness, NULL);
    for (guint i = 0; strands && i < strands->all->len; i++)
        if (!sv_sketch_find(editor->profile->solved, sv_strand(strands, i)->entity))
            draw_strand(cr, camera, editor, sv_strand(strands, i), SV_OVERLAY_ACTIVE);
}

void sv_sketch_draw_snap(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                         const SvSketchSnap *snap)
{
    const SvVec3 point = sv_sketch_editor_lift(editor, snap->at);
    cairo_set_dash(cr, (double[]){3, 5}, 2, 0);
    for (int axis = 0; axis < 2; axis++)
        if (snap->aligned[axis])
            sv_overlay_line(cr, camera, sv_sketch_editor_lift(editor, snap->guides[axis]), point,
                            SV_OVERLAY_SNAP, 1);
    cairo_set_dash(cr, NULL, 0, 0);
    if (snap->kind == SV_SKETCH_SNAP_NONE)
        sv_overlay_dot(cr, camera, point, SV_OVERLAY_ACTIVE, 3.5);
    else
        sv_overlay_square(cr, camera, point, SV_OVERLAY_SNAP, 5);
    const char *label = sv_sketch_snap_label(snap->kind);
    SvVec3 seen;
    if (label && sv_camera_project(camera, point, &seen))
        sv_overlay_label(cr, camera, (SvVec2){seen.x + 46, seen.y + 26}, SV_OVERLAY_SNAP, label);
}
