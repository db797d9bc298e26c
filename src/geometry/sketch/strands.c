#include "geometry/sketch/strands.h"

#include "geometry/planar/spline.h"
#include "geometry/planar/vec2.h"

#define SLACK 1e-7       /* by which a rounding may be too large for its curves */
#define LEAST_SWEEP 1e-3 /* a flatter arc is a line */

SvArc sv_arc_between(SvVec2 from, SvVec2 to, double sweep)
{
    const SvVec2 half = sv_vec2_scale(sv_vec2_sub(to, from), 0.5);
    const double cotangent = sv_cos_degrees(sweep / 2) / sv_sin_degrees(sweep / 2);
    const SvVec2 centre = sv_vec2_add(sv_vec2_add(from, half), sv_vec2_scale(sv_vec2_left(half), cotangent));
    const SvVec2 spoke = sv_vec2_sub(from, centre);
    return (SvArc){centre, {spoke, sv_vec2_left(spoke)}, 0, sweep};
}

static void draw_arc(SvPath *path, SvVec2 from, SvVec2 to, double sweep, SvFineness fineness)
{
    sv_path_move_to(path, from);
    if (fabs(sweep) < LEAST_SWEEP) {
        sv_path_line_to(path, to);
        return;
    }
    const SvArc arc = sv_arc_between(from, to, sweep);
    const double sides = sv_fineness_sides(fineness, sv_vec2_length(arc.axes[0]));
    sv_path_add_arc(path, &arc, fmax(1, ceil(sides * fabs(sweep) / 360 - 1e-6)));
    g_array_index(path->points, SvVec2, path->points->len - 1) = to;
}

static void draw_circle(SvPath *path, SvVec2 centre, double radius, SvFineness fineness)
{
    const SvArc arc = {centre, {{radius, 0}, {0, radius}}, 0, 360};
    sv_path_move_to(path, sv_arc_point(&arc, 0));
    sv_path_add_arc(path, &arc, sv_fineness_sides(fineness, radius));
}

/* Each span is divided like a quarter of a circle as large as the longest. */
static void draw_spline(SvPath *path, const SvSketch *sketch, const SvEntity *spline, SvFineness fineness)
{
    const guint count = spline->parts->len;
    g_autofree SvVec2 *points = g_new(SvVec2, count);
    double longest = 0;
    for (guint i = 0; i < count; i++) {
        points[i] = sv_sketch_place(sketch, spline, i);
        longest = fmax(longest, sv_vec2_distance(points[i], points[i - (i > 0)]));
    }
    sv_path_add_spline_through(path, points, count, (SvVec2[2]){{0, 0}, {0, 0}},
                               sv_entity_part(spline, 0) == sv_entity_part(spline, count - 1),
                               ceil(sv_fineness_sides(fineness, longest) / 4));
}

/* Moves the chain that was just drawn into a new strand. The path goes on counting points. */
static void add_strand(SvStrands *strands, SvPath *path, SvStrand strand)
{
    strand.points = g_array_copy(path->points);
    g_array_append_val(strands->all, strand);
    g_array_set_size(path->points, 0);
    g_array_set_size(path->chains, 0);
}

static void add_curve(SvStrands *strands, SvPath *path, const SvSketch *sketch, size_t index,
                      SvFineness fineness)
{
    const SvEntity *curve = sv_sketch_entity(sketch, index);
    SvStrand strand = {.entity = curve->id, .is_guide = curve->is_guide};
    for (int end = 0; end < 2; end++)
        strand.ends[end] =
            curve->type == SV_ENTITY_CIRCLE
                ? index
                : sv_sketch_index(sketch, sv_entity_part(curve, end * (curve->parts->len - 1)));
    const SvVec2 first = sv_sketch_place(sketch, curve, 0);
    if (curve->type == SV_ENTITY_CIRCLE)
        draw_circle(path, first, curve->dimensions[SV_SKETCH_DIAMETER] / 2, fineness);
    else if (curve->type == SV_ENTITY_SPLINE)
        draw_spline(path, sketch, curve, fineness);
    else
        draw_arc(path, first, sv_sketch_place(sketch, curve, 1),
                 sv_sketch_measure(sketch, curve, SV_SKETCH_SWEEP), fineness);
    add_strand(strands, path, strand);
}

/* One of the two strands that leave a corner, and the segment of it that the rounding may touch. */
typedef struct {
    SvStrand *strand;
    int end;
    size_t segment;
    SvVec2 start, direction;
    double length;
} Leg;

static bool take_segment(Leg *leg, size_t segment)
{
    if (segment + 1 >= leg->strand->points->len)
        return false;
    leg->segment = segment;
    leg->start = *sv_strand_point(leg->strand, leg->end, segment);
    const SvVec2 chord = sv_vec2_sub(*sv_strand_point(leg->strand, leg->end, segment + 1), leg->start);
    leg->length = sv_vec2_length(chord);
    leg->direction = sv_vec2_unit(chord);
    return true;
}

/* Finds the circle that touches the lines of both segments, and goes on along a leg for as long as it touches
 * beyond that leg's segment. `radius` has the sign of the turn from the first leg to the second. */
static bool fit_circle(Leg legs[2], double radius, SvVec2 *centre)
{
    for (;;) {
        const SvVec2 first =
            sv_vec2_add(legs[0].start, sv_vec2_scale(sv_vec2_left(legs[0].direction), radius));
        const SvVec2 second =
            sv_vec2_sub(legs[1].start, sv_vec2_scale(sv_vec2_left(legs[1].direction), radius));
        const SvVec2 gap = sv_vec2_sub(second, first);
        const double sine = sv_vec2_cross(legs[0].direction, legs[1].direction);
        if (!(sine * radius > 0))
            return false;
        const double along[] = {sv_vec2_cross(gap, legs[1].direction) / sine,
                                sv_vec2_cross(gap, legs[0].direction) / sine};
        const double excess[] = {along[0] - legs[0].length, along[1] - legs[1].length};
        const int worst = excess[1] > excess[0];
        *centre = sv_vec2_add(first, sv_vec2_scale(legs[0].direction, along[0]));
        if (excess[worst] <= SLACK)
            return true;
        if (!take_segment(&legs[worst], legs[worst].segment + 1))
            return false;
    }
}

/* Ends the leg's strand where the circle touches it, and returns that place. */
static SvVec2 trim(const Leg *leg, SvVec2 centre)
{
    GArray *points = leg->strand->points;
    const double along = fmax(0, sv_vec2_dot(sv_vec2_sub(centre, leg->start), leg->direction));
    g_array_remove_range(points, leg->end == 0 ? 0 : points->len - leg->segment, leg->segment);
    return *sv_strand_point(leg->strand, leg->end, 0) =
               along > leg->length - SLACK ? *sv_strand_point(leg->strand, leg->end, 1)
                                           : sv_vec2_add(leg->start, sv_vec2_scale(leg->direction, along));
}

static bool round_corner(SvStrands *strands, SvPath *path, const SvEntity *point, uint32_t number,
                         SvFineness fineness)
{
    Leg legs[2];
    int count = 0;
    for (guint i = 0; i < strands->all->len; i++)
        for (int end = 0; end < 2; end++)
            if (sv_strand(strands, i)->ends[end] == number && !sv_strand(strands, i)->is_guide && count++ < 2)
                legs[count - 1] = (Leg){.strand = sv_strand(strands, i), .end = end};
    if (count != 2 || legs[0].strand == legs[1].strand || !take_segment(&legs[0], 0) ||
        !take_segment(&legs[1], 0))
        return count < 3;
    const double sine = sv_vec2_cross(legs[0].direction, legs[1].direction);
    if (fabs(sine) < SLACK && sv_vec2_dot(legs[0].direction, legs[1].direction) < 0)
        return true; /* there is no corner */
    SvVec2 centre;
    if (!fit_circle(legs, copysign(point->dimensions[SV_SKETCH_ROUNDING], sine), &centre))
        return false;

    const SvVec2 from = trim(&legs[0], centre), to = trim(&legs[1], centre);
    const SvVec2 in = sv_vec2_sub(from, centre), out = sv_vec2_sub(to, centre);
    legs[1].strand->ends[legs[1].end] = strands->end_count;
    draw_arc(path, from, to, sv_vec2_degrees_between(in, out), fineness);
    add_strand(strands, path, (SvStrand){.entity = point->id, .ends = {number, strands->end_count++}});
    return true;
}

static void clear_strand(gpointer strand)
{
    g_array_unref(((SvStrand *)strand)->points);
}

SvStrands *sv_strands_new(const SvSketch *sketch, SvFineness fineness, GError **error)
{
    g_autoptr(SvStrands) strands = g_new(SvStrands, 1);
    *strands = (SvStrands){g_array_new(false, false, sizeof(SvStrand)), sketch->entities->len,
                           g_array_new(false, false, sizeof(SvEntityId))};
    g_array_set_clear_func(strands->all, clear_strand);
    if (!sv_region_check_size(sv_fineness_sides(fineness, SV_MAX_SKETCH_LENGTH), 0, error))
        return NULL;
    g_autoptr(SvPath) path = sv_path_new();
    for (guint i = 0; i < sketch->entities->len; i++) {
        if (sv_entity_is_curve(sv_sketch_entity(sketch, i)))
            add_curve(strands, path, sketch, i, fineness);
        if (!sv_path_check(path, error))
            return NULL;
    }
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *point = sv_sketch_entity(sketch, i);
        if (point->dimensions[SV_SKETCH_ROUNDING] > 0 && !round_corner(strands, path, point, i, fineness))
            g_array_append_val(strands->unrounded, point->id);
        if (!sv_path_check(path, error))
            return NULL;
    }
    return g_steal_pointer(&strands);
}

void sv_strands_free(SvStrands *strands)
{
    g_array_unref(strands->unrounded);
    g_array_unref(strands->all);
    g_free(strands);
}

SvBounds sv_strands_bounds(const SvStrands *strands)
{
    SvBounds bounds = sv_bounds_empty();
    for (guint i = 0; i < strands->all->len; i++)
        for (guint j = 0; j < sv_strand(strands, i)->points->len; j++) {
            const SvVec2 point = *sv_strand_point(sv_strand(strands, i), 0, j);
            bounds = sv_bounds_add(bounds, sv_vec3(point.x, point.y, 0));
        }
    return bounds;
}

void sv_strands_add_region(SvStrands *strands, SvEntityId entity, const SvRegion *region)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++]) {
        const uint32_t end = strands->end_count++;
        const SvStrand strand = {
            .entity = entity, .points = g_array_new(false, false, sizeof(SvVec2)), .ends = {end, end}};
        g_array_append_vals(strand.points, points, (guint)loops.sizes[loop]);
        g_array_append_vals(strand.points, points, 1);
        g_array_append_val(strands->all, strand);
    }
}
