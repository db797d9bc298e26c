#include "interaction/sketching/pen.h"

#include "geometry/planar/vec2.h"

#define SHORTEST 1e-6
#define SWEEP_REACH 8.0 /* in degrees: how near to a quarter turn, or to a tangent, an arc snaps */

void sv_pen_lift(SvPen *pen)
{
    g_array_set_size(pen->clicks, 0);
    for (int i = 0; i < SV_PEN_NUMBERS; i++)
        pen->typed[i] = NAN;
}

void sv_point_hold(SvEntity *point, const SvSketchSnap *snap)
{
    for (int axis = 0; axis < 2; axis++)
        if (snap->held[axis]) {
            point->dimensions[sv_sketch_axis_dimension(axis)] = 0;
            point->datums[axis] = snap->datums[axis];
        }
}

static void divide_line(SvSketch *sketch, SvEntityId id, SvEntityId point)
{
    const SvEntity whole = *sv_sketch_find(sketch, id);
    SvEntity *rest =
        sv_sketch_add(sketch, SV_ENTITY_LINE, (SvEntityId[]){point, sv_entity_part(&whole, 1)}, 2);
    rest->dimensions[SV_SKETCH_ANGLE] = whole.dimensions[SV_SKETCH_ANGLE];
    rest->is_guide = whole.is_guide;
    sv_entity_replace_part(sv_sketch_find(sketch, id), sv_entity_part(&whole, 1), point);
}

static const SvEntity *find_line_under(const SvSketch *sketch, SvVec2 at)
{
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *line = sv_sketch_entity(sketch, i);
        if (line->type != SV_ENTITY_LINE || sv_entity_has(line, SV_SKETCH_LENGTH))
            continue;
        const SvVec2 back = sv_vec2_sub(sv_sketch_place(sketch, line, 0), at),
                     on = sv_vec2_sub(sv_sketch_place(sketch, line, 1), at);
        if (sv_vec2_dot(back, on) < 0 &&
            fabs(sv_vec2_cross(back, on)) < SHORTEST * sv_vec2_distance(back, on))
            return line;
    }
    return NULL;
}

/* The point that is there, or a new one. */
static SvEntityId point_at(SvSketch *sketch, const SvSketchSnap *snap)
{
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *point = sv_sketch_entity(sketch, i);
        if (point->type == SV_ENTITY_POINT && sv_vec2_distance(point->at, snap->at) < SHORTEST)
            return point->id;
    }
    const SvEntityId id = sv_sketch_add_point(sketch, snap->at);
    sv_point_hold(sv_sketch_find(sketch, id), snap);
    return id;
}

/* The same for the end of a curve, which divides a line that it lies on, unless the line's length is set. */
static SvEntityId end_at(SvSketch *sketch, const SvSketchSnap *snap)
{
    const SvEntityId id = point_at(sketch, snap);
    const SvEntity *line = find_line_under(sketch, snap->at);
    if (line)
        divide_line(sketch, line->id, id);
    return id;
}

/* `snap`, moved by typed numbers. It keeps what it was held to along an axis that they left alone. */
static SvSketchSnap moved_to(SvSketchSnap snap, SvVec2 at)
{
    for (int axis = 0; axis < 2; axis++)
        snap.held[axis] &= sv_vec2_along(snap.at, axis) == sv_vec2_along(at, axis);
    snap.at = at;
    return snap;
}

static double typed_or(const SvPen *pen, int index, double otherwise)
{
    return isnan(pen->typed[index]) ? otherwise : pen->typed[index];
}

static SvEntity *add_line(SvSketch *sketch, SvEntityId from, SvEntityId to)
{
    SvEntity *line = sv_sketch_add(sketch, SV_ENTITY_LINE, (SvEntityId[]){from, to}, 2);
    const SvVec2 chord = sv_vec2_sub(sv_sketch_place(sketch, line, 1), sv_sketch_place(sketch, line, 0));
    if (fabs(chord.x) < SHORTEST || fabs(chord.y) < SHORTEST)
        line->dimensions[SV_SKETCH_ANGLE] = 90 * round(sv_vec2_degrees(chord) / 90) + 0.0;
    return line;
}

static void give_number(const SvPen *pen, int index, SvEntity *entity, SvSketchDimension dimension,
                        SvPenStroke *stroke)
{
    entity->dimensions[dimension] = typed_or(pen, index, entity->dimensions[dimension]);
    stroke->keys[index] = sv_sketch_key(entity->id, dimension);
}

static bool draw_line(const SvPen *pen, const SvSketchSnap *clicks, SvSketch *sketch, SvPenStroke *stroke)
{
    const SvVec2 chord = sv_vec2_sub(clicks[1].at, clicks[0].at);
    const double length = typed_or(pen, 0, sv_vec2_length(chord));
    SvSketchSnap end = clicks[1];
    if (!isnan(pen->typed[0]) || !isnan(pen->typed[1])) {
        const SvVec2 direction = sv_vec2_from_degrees(typed_or(pen, 1, sv_vec2_degrees(chord)));
        end = moved_to(end, sv_vec2_add(clicks[0].at, sv_vec2_scale(direction, length)));
    }
    const SvEntityId from = end_at(sketch, &clicks[0]);
    const guint known = sketch->entities->len;
    const SvEntityId to = end_at(sketch, &end);
    stroke->next_start = sketch->entities->len == known + 1 ? to : 0;
    SvEntity *line = add_line(sketch, from, to);
    give_number(pen, 0, line, SV_SKETCH_LENGTH, stroke);
    give_number(pen, 1, line, SV_SKETCH_ANGLE, stroke);
    return from != to;
}

static bool draw_rectangle(const SvPen *pen, const SvSketchSnap *clicks, SvSketch *sketch,
                           SvPenStroke *stroke)
{
    const SvVec2 start = clicks[0].at, span = sv_vec2_sub(clicks[1].at, start);
    const SvVec2 end = {isnan(pen->typed[0]) ? clicks[1].at.x : start.x + copysign(pen->typed[0], span.x),
                        isnan(pen->typed[1]) ? clicks[1].at.y : start.y + copysign(pen->typed[1], span.y)};
    if (fabs(end.x - start.x) < 2 * SHORTEST || fabs(end.y - start.y) < 2 * SHORTEST)
        return false;
    const SvSketchSnap corners[] = {
        clicks[0], {.at = {end.x, start.y}}, moved_to(clicks[1], end), {.at = {start.x, end.y}}};
    SvEntityId points[4];
    for (int i = 0; i < 4; i++)
        points[i] = point_at(sketch, &corners[i]);
    for (int i = 0; i < 4; i++) {
        SvEntity *line = add_line(sketch, points[i], points[(i + 1) % 4]);
        if (i < SV_PEN_NUMBERS)
            give_number(pen, i, line, SV_SKETCH_LENGTH, stroke);
    }
    return true;
}

static bool draw_circle(const SvPen *pen, const SvSketchSnap *clicks, SvSketch *sketch, SvPenStroke *stroke)
{
    SvEntity *circle = sv_sketch_add(sketch, SV_ENTITY_CIRCLE, &(SvEntityId){end_at(sketch, &clicks[0])}, 1);
    circle->dimensions[SV_SKETCH_DIAMETER] =
        fmin(SV_MAX_SKETCH_LENGTH, 2 * sv_vec2_distance(clicks[0].at, clicks[1].at));
    give_number(pen, 0, circle, SV_SKETCH_DIAMETER, stroke);
    return circle->dimensions[SV_SKETCH_DIAMETER] > SHORTEST;
}

double sv_arc_sweep_through(SvVec2 from, SvVec2 to, SvVec2 through)
{
    const double sweep = 2 * sv_vec2_degrees_between(sv_vec2_sub(through, from), sv_vec2_sub(to, through));
    const double quarters = 90 * round(sweep / 90);
    const double snapped = fabs(sweep - quarters) < SWEEP_REACH && quarters != 0 ? quarters : round(sweep);
    return CLAMP(snapped, -359, 359);
}

/* The sweep that goes smoothly on from a line at one of the arc's ends, if that is near `sweep`. */
static double prefer_tangent(const SvSketch *sketch, const SvEntityId ends[2], SvVec2 chord, double sweep)
{
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *line = sv_sketch_entity(sketch, i);
        for (int pair = 0; pair < 4 && line->type == SV_ENTITY_LINE; pair++) {
            const int end = pair / 2, own = pair % 2;
            const SvVec2 onward =
                sv_vec2_sub(sv_sketch_place(sketch, line, own), sv_sketch_place(sketch, line, !own));
            const double tangent = end == 0 ? 2 * sv_vec2_degrees_between(onward, chord)
                                            : 2 * sv_vec2_degrees_between(chord, sv_vec2_scale(onward, -1));
            if (sv_entity_part(line, own) == ends[end] && fabs(tangent - sweep) < SWEEP_REACH &&
                fabs(tangent) < 359)
                return tangent;
        }
    }
    return sweep;
}

/* Until its third click, an arc is straight. */
static bool draw_arc(const SvPen *pen, const SvSketchSnap *clicks, size_t count, SvSketch *sketch,
                     SvPenStroke *stroke)
{
    const SvEntityId from = end_at(sketch, &clicks[0]), to = end_at(sketch, &clicks[1]);
    const SvVec2 chord = sv_vec2_sub(clicks[1].at, clicks[0].at);
    double sweep = count < 3 ? 0
                             : prefer_tangent(sketch, (SvEntityId[]){from, to}, chord,
                                              sv_arc_sweep_through(clicks[0].at, clicks[1].at, clicks[2].at));
    if (count == 3 && !isnan(pen->typed[0])) {
        const double lesser = 2 * asin(fmin(1, sv_vec2_length(chord) / 2 / pen->typed[0])) * 180 / G_PI;
        sweep = copysign(fabs(sweep) > 180 ? fmin(359, 360 - lesser) : lesser, sweep);
    }
    SvEntity *arc = sv_sketch_add(sketch, SV_ENTITY_ARC, (SvEntityId[]){from, to}, 2);
    arc->dimensions[SV_SKETCH_SWEEP] = sweep;
    stroke->is_complete = count == 3;
    if (stroke->is_complete)
        give_number(pen, 0, arc, SV_SKETCH_RADIUS, stroke);
    return from != to;
}

static bool draw_spline(const SvSketchSnap *clicks, size_t count, SvSketch *sketch, SvPenStroke *stroke)
{
    g_autofree SvEntityId *points = g_new(SvEntityId, count);
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const guint known = sketch->entities->len;
        points[length] = end_at(sketch, &clicks[i]);
        stroke->is_complete = sketch->entities->len == known;
        length += length == 0 || points[length] != points[length - 1];
    }
    length -= length == 3 && points[0] == points[2];
    sv_sketch_add(sketch, SV_ENTITY_SPLINE, points, length);
    return length > 1;
}

bool sv_pen_draw(const SvPen *pen, const SvSketchSnap *last, SvSketch *sketch, SvPenStroke *stroke)
{
    g_autoptr(GArray) all = g_array_copy(pen->clicks);
    g_array_append_vals(all, last, last != NULL);
    const SvSketchSnap *clicks = (const SvSketchSnap *)all->data;
    *stroke = (SvPenStroke){.is_complete = true};
    if (all->len < 2)
        return false;
    switch (pen->shape) {
    case SV_PEN_LINE:
        return draw_line(pen, clicks, sketch, stroke);
    case SV_PEN_RECTANGLE:
        return draw_rectangle(pen, clicks, sketch, stroke);
    case SV_PEN_CIRCLE:
        return draw_circle(pen, clicks, sketch, stroke);
    case SV_PEN_ARC:
        return draw_arc(pen, clicks, all->len, sketch, stroke);
    case SV_PEN_SPLINE:
        return draw_spline(clicks, all->len, sketch, stroke);
    default:
        return false;
    }
}
