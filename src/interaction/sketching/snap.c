#include "interaction/sketching/snap.h"

#include "base/error.h"
#include "geometry/planar/vec2.h"

#define SAME 1e-6         /* places that are closer than this are one */
#define LEAST_CORNER 20   /* in degrees: a smaller turn of the face's outline is part of a curve */
#define ALIGNMENT 0.6     /* of the reach: lining up draws less than a point does */
#define FEWEST_IN_ROUND 8 /* corners of a loop that has a centre */

typedef struct {
    const SvSketchTargets *targets;
    const SvSketch *sketch;
    SvVec2 pointer;
    SvSketchSnap best;
    double distance; /* of the best */
} Search;

/* Of two in one place, the first stays. */
static void offer(Search *search, SvVec2 at, SvSketchSnapKind kind, SvEntityId entity)
{
    const double distance = sv_vec2_distance(at, search->pointer);
    if (distance < search->distance - SAME) {
        search->best.at = at;
        search->best.kind = kind;
        search->best.entity = entity;
        search->distance = distance;
    }
}

static bool is_moving(const Search *search, SvEntityId id)
{
    const SvEntity *entity = sv_sketch_find(search->sketch, id);
    bool moving = id == search->targets->moving;
    for (guint i = 0; i < entity->parts->len && !moving; i++)
        moving = is_moving(search, sv_entity_part(entity, i));
    return moving;
}

static void offer_entities(Search *search, SvEntityType type)
{
    for (guint i = 0; i < search->sketch->entities->len; i++) {
        const SvEntity *entity = sv_sketch_entity(search->sketch, i);
        if (entity->type != type || is_moving(search, entity->id))
            continue;
        if (type == SV_ENTITY_POINT) {
            offer(search, entity->at, SV_SKETCH_SNAP_POINT, entity->id);
            continue;
        }
        const SvVec2 from = sv_sketch_place(search->sketch, entity, 0),
                     to = sv_sketch_place(search->sketch, entity, 1);
        if (type == SV_ENTITY_LINE)
            offer(search, sv_vec2_mix(from, to, 0.5), SV_SKETCH_SNAP_MIDPOINT, entity->id);
        else
            offer(search, sv_arc_between(from, to, entity->dimensions[SV_SKETCH_SWEEP]).centre,
                  SV_SKETCH_SNAP_CENTRE, 0);
    }
}

static void offer_face_loop(Search *search, const SvVec2 *points, size_t count)
{
    SvBounds bounds = sv_bounds_empty();
    bool is_round = count >= FEWEST_IN_ROUND;
    for (size_t i = 0; i < count; i++) {
        const SvVec2 at = points[i], next = points[(i + 1) % count];
        const SvVec2 in = sv_vec2_unit(sv_vec2_sub(at, points[(i + count - 1) % count])),
                     out = sv_vec2_sub(next, at);
        const double straightness = sv_vec2_dot(in, sv_vec2_unit(out));
        if (straightness < sv_cos_degrees(LEAST_CORNER))
            offer(search, at, SV_SKETCH_SNAP_CORNER, 0);
        if (sv_vec2_length(out) > 6 * search->targets->reach)
            offer(search, sv_vec2_mix(at, next, 0.5), SV_SKETCH_SNAP_MIDPOINT, 0);
        is_round = is_round && straightness > sv_cos_degrees(360.0 / FEWEST_IN_ROUND + 1);
        bounds = sv_bounds_add(bounds, sv_vec3(at.x, at.y, 0));
    }
    if (is_round)
        offer(search, (SvVec2){sv_bounds_centre(bounds).x, sv_bounds_centre(bounds).y}, SV_SKETCH_SNAP_CENTRE,
              0);
}

static void offer_places(Search *search)
{
    const SvSketch *sketch = search->sketch;
    offer_entities(search, SV_ENTITY_POINT);
    if (search->best.kind == SV_SKETCH_SNAP_POINT)
        return;
    if (sv_sketch_has_face(sketch))
        offer(search, sv_vec2_mix(sketch->face_low, sketch->face_high, 0.5), SV_SKETCH_SNAP_CENTRE, 0);
    offer(search, (SvVec2){0, 0}, SV_SKETCH_SNAP_ORIGIN, 0);
    offer_entities(search, SV_ENTITY_ARC);
    offer_entities(search, SV_ENTITY_LINE);
    const SvOutlines loops =
        search->targets->face ? sv_region_outlines(search->targets->face) : (SvOutlines){0};
    for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
        offer_face_loop(search, loops.points + first, loops.sizes[loop]);
}

static void offer_alignment(Search *search, int axis, SvVec2 guide, double *nearest)
{
    const double gap = fabs(sv_vec2_along(guide, axis) - sv_vec2_along(search->pointer, axis));
    if (gap < *nearest - SAME) {
        *nearest = gap;
        search->best.aligned[axis] = true;
        search->best.guides[axis] = guide;
        sv_vec2_set_along(&search->best.at, axis, sv_vec2_along(guide, axis));
    }
}

/* Lines up one coordinate with another place, or else with the grid. */
static void align(Search *search, int axis)
{
    const SvSketchTargets *targets = search->targets;
    const SvSketch *sketch = search->sketch;
    double nearest = targets->reach;
    if (targets->from)
        offer_alignment(search, axis, *targets->from, &nearest);
    if (search->best.aligned[axis])
        return;
    nearest = ALIGNMENT * targets->reach;
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvEntity *entity = sv_sketch_entity(sketch, i);
        if (entity->type == SV_ENTITY_POINT && entity->id != targets->moving)
            offer_alignment(search, axis, entity->at, &nearest);
    }
    if (sv_sketch_has_face(sketch)) {
        offer_alignment(search, axis, sketch->face_low, &nearest);
        offer_alignment(search, axis, sketch->face_high, &nearest);
        offer_alignment(search, axis, sv_vec2_mix(sketch->face_low, sketch->face_high, 0.5), &nearest);
    }
    offer_alignment(search, axis, (SvVec2){0, 0}, &nearest);
    if (!search->best.aligned[axis] && targets->grid > 0)
        sv_vec2_set_along(
            &search->best.at, axis,
            round(round(sv_vec2_along(search->pointer, axis) / targets->grid) * targets->grid * 1e9) / 1e9 +
                0.0);
}

static double nearest_share(SvVec2 from, SvVec2 to, SvVec2 point)
{
    const SvVec2 chord = sv_vec2_sub(to, from);
    const double share = sv_vec2_dot(sv_vec2_sub(point, from), chord) / sv_vec2_dot(chord, chord);
    return share > 0 ? fmin(share, 1) : 0;
}

static void offer_segment(Search *search, SvVec2 from, SvVec2 to, SvEntityId entity, SvVec2 nearest[2])
{
    const double before = search->distance;
    offer(search, sv_vec2_mix(from, to, nearest_share(from, to, search->pointer)), SV_SKETCH_SNAP_EDGE,
          entity);
    if (search->distance < before) {
        nearest[0] = from;
        nearest[1] = to;
    }
}

static void offer_strands(Search *search, SvVec2 nearest[2])
{
    const SvStrands *strands = search->targets->profile->strands;
    for (guint i = 0; i < strands->all->len; i++) {
        const SvStrand *strand = sv_strand(strands, i);
        const guint count = is_moving(search, strand->entity) ? 0 : strand->points->len;
        for (guint j = 1; j < count; j++)
            offer_segment(search, *sv_strand_point(strand, 0, j - 1), *sv_strand_point(strand, 0, j),
                          strand->entity, nearest);
    }
}

/* On an edge, the place is where that meets a line of alignment if there is one near, and otherwise as near
 * to the grid as the edge allows. */
static void move_onto_edge(Search *search)
{
    const SvVec2 wanted = search->best.at;
    SvVec2 ends[2] = {{0, 0}, {0, 0}};
    offer_strands(search, ends);
    const SvOutlines loops =
        search->targets->face ? sv_region_outlines(search->targets->face) : (SvOutlines){0};
    for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++)
            offer_segment(search, loops.points[first + i], loops.points[first + (i + 1) % loops.sizes[loop]],
                          0, ends);
    if (search->best.kind != SV_SKETCH_SNAP_EDGE)
        return;

    SvSketchSnap *best = &search->best;
    best->at = sv_vec2_mix(ends[0], ends[1], nearest_share(ends[0], ends[1], wanted));
    for (int axis = 0; axis < 2; axis++) {
        const double start = sv_vec2_along(ends[0], axis), goal = sv_vec2_along(wanted, axis);
        const double share = (goal - start) / (sv_vec2_along(ends[1], axis) - start);
        const SvVec2 crossing = sv_vec2_mix(ends[0], ends[1], share);
        if (best->aligned[axis] && share >= 0 && share <= 1 &&
            sv_vec2_distance(crossing, search->pointer) < 2 * search->targets->reach)
            best->at = crossing;
    }
    for (int axis = 0; axis < 2; axis++)
        best->aligned[axis] &= fabs(sv_vec2_along(best->at, axis) - sv_vec2_along(wanted, axis)) < SAME;
}

static void find_datum(Search *search, int axis)
{
    static const SvDatum datums[] = {SV_DATUM_LOW, SV_DATUM_HIGH, SV_DATUM_MIDDLE, SV_DATUM_ORIGIN};
    SvSketchSnap *best = &search->best;
    for (size_t i = 0; i < G_N_ELEMENTS(datums) && !best->held[axis]; i++) {
        const double place = sv_sketch_datum(search->sketch, datums[i], axis);
        if ((datums[i] == SV_DATUM_ORIGIN || sv_sketch_has_face(search->sketch)) &&
            fabs(sv_vec2_along(best->at, axis) - place) < SAME) {
            best->held[axis] = true;
            best->datums[axis] = datums[i];
            sv_vec2_set_along(&best->at, axis, place);
        }
    }
}

SvSketchSnap sv_sketch_snap(const SvSketchTargets *targets, SvVec2 pointer)
{
    Search search = {targets, targets->profile->solved, pointer, {.at = pointer}, targets->reach};
    offer_places(&search);
    if (search.best.kind == SV_SKETCH_SNAP_NONE) {
        align(&search, 0);
        align(&search, 1);
        move_onto_edge(&search);
    }
    /* To be merely in line with a datum is mostly chance, and would leave points held that nobody meant to
     * hold. */
    for (int axis = 0; axis < 2; axis++)
        if (search.best.kind != SV_SKETCH_SNAP_NONE && !search.best.entity)
            find_datum(&search, axis);
    return search.best;
}

SvEntityId sv_sketch_pick(const SvProfile *profile, SvVec2 pointer, double reach)
{
    Search search = {&(SvSketchTargets){.profile = profile}, profile->solved, pointer, .distance = reach};
    offer_entities(&search, SV_ENTITY_POINT);
    if (!search.best.entity)
        offer_strands(&search, (SvVec2[2]){{0, 0}, {0, 0}});
    return search.best.entity;
}

const char *sv_sketch_snap_label(SvSketchSnapKind kind)
{
    static const char *const labels[] = {
        [SV_SKETCH_SNAP_ORIGIN] = N_("Origin"), [SV_SKETCH_SNAP_CORNER] = N_("Corner"),
        [SV_SKETCH_SNAP_CENTRE] = N_("Centre"), [SV_SKETCH_SNAP_MIDPOINT] = N_("Midpoint"),
        [SV_SKETCH_SNAP_EDGE] = N_("Edge"),
    };
    return labels[kind] ? _(labels[kind]) : NULL;
}
