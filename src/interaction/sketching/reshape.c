#include "interaction/sketching/reshape.h"

#include "geometry/planar/vec2.h"
#include "geometry/sketch/solve.h"
#include "interaction/sketching/pen.h"

#define USUAL_ROUNDING 2.0
#define USUAL_OFFSET 2.0

/* The points among `ids`, and those of the others. */
static GArray *list_points(const SvSketch *sketch, const GArray *ids)
{
    GArray *points = g_array_new(false, false, sizeof(SvEntityId));
    g_autofree bool *wanted = g_new0(bool, sketch->entities->len + 1);
    for (guint i = 0; i < ids->len; i++) {
        const SvEntity *entity = sv_sketch_find(sketch, g_array_index(ids, SvEntityId, i));
        wanted[sv_sketch_index(sketch, entity->id)] = true;
        for (guint part = 0; part < entity->parts->len; part++)
            wanted[sv_sketch_index(sketch, sv_entity_part(entity, part))] = true;
    }
    for (guint i = 0; i < sketch->entities->len; i++)
        if (wanted[i] && sv_sketch_entity(sketch, i)->type == SV_ENTITY_POINT)
            g_array_append_val(points, sv_sketch_entity(sketch, i)->id);
    return points;
}

/* Snapping holds a point at a distance of 0. Returns whether it was held so. */
static bool let_go(SvEntity *point, int axis, const GArray *driven)
{
    const SvSketchDimension dimension = sv_sketch_axis_dimension(axis);
    if (point->dimensions[dimension] != 0 || sv_sketch_list_has(driven, sv_sketch_key(point->id, dimension)))
        return false;
    point->dimensions[dimension] = NAN;
    point->datums[axis] = SV_DATUM_ORIGIN;
    return true;
}

void sv_sketch_shift(SvSketch *sketch, const GArray *ids, SvVec2 shift, const GArray *driven)
{
    g_autoptr(GArray) points = list_points(sketch, ids);
    for (guint i = 0; i < points->len; i++) {
        SvEntity *point = sv_sketch_find(sketch, g_array_index(points, SvEntityId, i));
        point->at = sv_vec2_add(point->at, shift);
        for (int axis = 0; axis < 2; axis++)
            if (sv_vec2_along(shift, axis) != 0)
                let_go(point, axis, driven);
    }
    sv_sketch_solve(sketch, (const SvEntityId *)points->data, points->len);
}

/* Two ends of one line or arc, or neighbours in a spline, stay two points. */
static bool can_join(const SvSketch *sketch, SvEntityId a, SvEntityId b)
{
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *curve = sv_sketch_entity(sketch, i);
        for (guint part = 1; part < curve->parts->len; part++) {
            const SvEntityId before = sv_entity_part(curve, part - 1), own = sv_entity_part(curve, part);
            if ((before == a && own == b) || (before == b && own == a))
                return false;
        }
    }
    return true;
}

static void pull_point(SvSketch *sketch, SvEntityId id, const SvSketchSnap *snap, const GArray *driven)
{
    SvEntity *point = sv_sketch_find(sketch, id);
    SvSketchSnap holding = *snap;
    bool is_dimensioned = sv_entity_has(point, SV_SKETCH_ROUNDING);
    for (int axis = 0; axis < 2; axis++) {
        let_go(point, axis, driven);
        holding.held[axis] &= !sv_entity_has(point, sv_sketch_axis_dimension(axis));
        is_dimensioned |= sv_entity_has(point, sv_sketch_axis_dimension(axis));
    }
    point->at = snap->at;
    sv_sketch_solve(sketch, &id, 1);
    if (sv_vec2_distance(point->at, snap->at) > 1e-6)
        return;
    sv_point_hold(point, &holding);
    if (snap->kind != SV_SKETCH_SNAP_POINT || !can_join(sketch, id, snap->entity) ||
        sv_vec2_distance(point->at, sv_sketch_find(sketch, snap->entity)->at) > 1e-6)
        return;
    const SvEntityId kept = is_dimensioned ? id : snap->entity, lost = is_dimensioned ? snap->entity : id;
    for (guint i = 0; i < sketch->entities->len; i++)
        sv_entity_replace_part(sv_sketch_entity(sketch, i), lost, kept);
    sv_sketch_remove(sketch, &lost, 1);
}

bool sv_sketch_pull(SvSketch *sketch, SvEntityId id, const SvSketchSnap *snap, const GArray *driven)
{
    SvEntity *entity = sv_sketch_find(sketch, id);
    if (entity->type == SV_ENTITY_POINT)
        pull_point(sketch, id, snap, driven);
    else if (entity->type == SV_ENTITY_CIRCLE &&
             !sv_sketch_list_has(driven, sv_sketch_key(id, SV_SKETCH_DIAMETER)))
        entity->dimensions[SV_SKETCH_DIAMETER] = CLAMP(
            2 * sv_vec2_distance(sv_sketch_place(sketch, entity, 0), snap->at), 0.01, SV_MAX_SKETCH_LENGTH);
    else if (entity->type == SV_ENTITY_ARC && !sv_entity_has(entity, SV_SKETCH_RADIUS) &&
             !sv_sketch_list_has(driven, sv_sketch_key(id, SV_SKETCH_SWEEP)))
        entity->dimensions[SV_SKETCH_SWEEP] = sv_arc_sweep_through(
            sv_sketch_place(sketch, entity, 0), sv_sketch_place(sketch, entity, 1), snap->at);
    else
        return false;
    return true;
}

static bool is_solvable(const SvSketch *sketch)
{
    g_autoptr(SvSketch) trial = sv_sketch_copy(sketch);
    return sv_sketch_solve(trial, NULL, 0);
}

/* Lets go of every hold, and then takes back those that can stay, the first ones first. */
static void loosen(SvSketch *sketch, const GArray *spared)
{
    g_autoptr(SvSketch) before = sv_sketch_copy(sketch);
    for (guint i = 0; i < 2 * sketch->entities->len; i++)
        let_go(sv_sketch_entity(sketch, i / 2), i % 2, spared);
    for (guint i = 0; i < 2 * sketch->entities->len; i++) {
        SvEntity *point = sv_sketch_entity(sketch, i / 2);
        const SvEntity *old = sv_sketch_entity(before, i / 2);
        const SvSketchDimension dimension = sv_sketch_axis_dimension(i % 2);
        if (sv_entity_has(point, dimension) || !sv_entity_has(old, dimension))
            continue;
        point->dimensions[dimension] = 0;
        point->datums[i % 2] = old->datums[i % 2];
        if (!is_solvable(sketch))
            let_go(point, i % 2, spared);
    }
}

bool sv_sketch_set_dimension(SvSketch *sketch, SvSketchKey key, double value, const GArray *driven)
{
    sv_sketch_find(sketch, sv_sketch_key_entity(key))->dimensions[sv_sketch_key_dimension(key)] = value;
    if (!is_solvable(sketch)) {
        g_autoptr(GArray) spared = g_array_copy((GArray *)driven);
        g_array_append_val(spared, key);
        loosen(sketch, spared);
    }
    return sv_sketch_solve(sketch, NULL, 0);
}

double sv_sketch_corner_room(const SvSketch *sketch, SvEntityId point)
{
    double room = INFINITY;
    int count = 0;
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *curve = sv_sketch_entity(sketch, i);
        const guint length = curve->parts->len;
        if (length < 2 || curve->is_guide ||
            (sv_entity_part(curve, 0) == point) == (sv_entity_part(curve, length - 1) == point))
            continue;
        room = fmin(room, sv_vec2_distance(sv_sketch_place(sketch, curve, 0),
                                           sv_sketch_place(sketch, curve, length - 1)));
        count++;
    }
    return count == 2 ? room : 0;
}

GArray *sv_sketch_round_corners(SvSketch *sketch, const GArray *ids)
{
    g_autoptr(GArray) all = sv_sketch_list_ids(sketch);
    GArray *corners = list_points(sketch, ids->len > 0 ? ids : all);
    double radius = USUAL_ROUNDING;
    for (guint i = corners->len; i-- > 0;) {
        const double room = sv_sketch_corner_room(sketch, g_array_index(corners, SvEntityId, i));
        if (room == 0)
            g_array_remove_index(corners, i);
        while (room > 0 && radius > room / 4)
            radius /= 2;
    }
    for (guint i = 0; i < corners->len; i++) {
        SvEntity *corner = sv_sketch_find(sketch, g_array_index(corners, SvEntityId, i));
        if (!sv_entity_has(corner, SV_SKETCH_ROUNDING))
            corner->dimensions[SV_SKETCH_ROUNDING] = radius;
    }
    return corners;
}

SvEntityId sv_sketch_add_offset(SvSketch *sketch, const GArray *ids)
{
    g_autoptr(GArray) all = sv_sketch_list_ids(sketch);
    const GArray *candidates = ids->len > 0 ? ids : all;
    for (guint i = candidates->len; i-- > 0;) {
        const SvEntityId id = g_array_index(candidates, SvEntityId, i);
        if (!sv_entity_can_be_offset(sv_sketch_find(sketch, id)) || sv_sketch_find(sketch, id)->is_guide)
            continue;
        SvEntity *offset = sv_sketch_add(sketch, SV_ENTITY_OFFSET, &id, 1);
        offset->dimensions[SV_SKETCH_DISTANCE] = USUAL_OFFSET;
        return offset->id;
    }
    return 0;
}

SvEntityId sv_sketch_add_drawing(SvSketch *sketch, const SvRegion *outlines, SvVec2 at)
{
    const SvBounds bounds = sv_region_bounds(outlines);
    const SvAffine centring = sv_affine_translation(sv_vec3_scale(sv_bounds_centre(bounds), -1));
    const SvSketchDimensionInfo *width = &sv_sketch_dimensions[SV_SKETCH_WIDTH];
    SvEntity *drawing =
        sv_sketch_add(sketch, SV_ENTITY_DRAWING, &(SvEntityId){sv_sketch_add_point(sketch, at)}, 1);
    drawing->outlines = sv_region_copy(outlines);
    sv_region_transform(drawing->outlines, &centring);
    drawing->dimensions[SV_SKETCH_WIDTH] = CLAMP(sv_bounds_size(bounds).x, width->least, width->most);
    return drawing->id;
}
