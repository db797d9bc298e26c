/* Each of two neighbouring samples has a plane. If the planes meet between the samples, the surface is whole
 * there and the angle decides whether it has a crease, which then lies exactly where they meet. If they do
 * not, one surface passes in front of the other.
 *
 * The angle between two facets is a poor guide in two cases, where the samples' hints decide instead:
 * surfaces that cut through each other gently need a line, and the slivers of a sculpted surface need none.
 */
#include "render/paint/marks.h"

#include "geometry/floats.h"
#include "render/normals.h"
#include "render/paint/coverage.h"
#include "render/simd.h"
#include "shaders/line-thresholds.h"

/* Different leaves that meet at this angle have a line, whatever their shading. */
#define INTERSECTION_DEGREES 20.0

/* The length of a packed normal is 1 only to within this, so no gentler bend can be told from none. */
#define GENTLEST_COSINE 0.996

SvMarker sv_marker_new(const SvLines *lines, const SvCamera *camera, int side, bool from_inside)
{
    const double ridge = MIN(sv_cos_degrees(lines->ridge_degrees), GENTLEST_COSINE);
    const double valley = MIN(sv_cos_degrees(lines->valley_degrees), GENTLEST_COSINE);
    SvMarker marker = {
        .cosines = {[SV_LINE_SILHOUETTE] = INFINITY,
                    [SV_LINE_RIDGE] = (float)ridge,
                    [SV_LINE_VALLEY] = (float)valley,
                    [SV_LINE_INTERSECTION] =
                        (float)fmax(sv_cos_degrees(INTERSECTION_DEGREES), fmax(ridge, valley)),
                    [SV_LINE_CAP] = INFINITY},
        .smooth_chord =
            MIN(lines->ridge_degrees, lines->valley_degrees) < SV_CREASE_DEGREES ? 0 : SV_SMOOTH_CHORD,
        .outward = from_inside ? -1 : 1,
        .centre_x = 0.5F * (float)(camera->width - 1),
        .centre_y = 0.5F * (float)(camera->height - 1),
        .slope = (float)(camera->pixel_size * camera->convergence),
        .size_at_eye = camera->convergence > 0 ? 0 : (float)camera->pixel_size,
        .side = side,
    };
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        marker.kinds |= (lines->widths[kind] > 0) << kind;
    return marker;
}

typedef enum {
    IN_ROW,       /* samples of a row, and the next to their right */
    BETWEEN_ROWS, /* samples of a row, and those below */
    BETWEEN_COLUMNS,
} Pairing;

typedef struct {
    SvSampleSpan a, b;
    int x, y, count;        /* of the samples `a` */
    ptrdiff_t above, below; /* in a row: the offsets of the rows next to it, or 0 without one */
} Pairs;

/* One side of eight pairs. */
typedef struct {
    Ints packed;
    Floats x, y, t; /* the normal */
    Floats facing;  /* the normal times the first sample's ray: below 0 */
    Floats off;     /* the way from the first sample to the second, along the normal */
} Side;

typedef struct {
    bool down;
    Ints x, y;           /* of the first samples */
    Floats ray_x, ray_y; /* their rays' x and y over t */
    Floats size, jump;   /* of a sample; of the depth */
    Floats error;        /* in `off` */
    Side a, b;
    Floats cosine;
    Ints parted; /* the surface is not whole between them */
    Ints cut;    /* they may be on two surfaces that cut through each other gently */
    Ints smooth; /* they are on a pieced surface, and it is smooth between them */
} Pair;

INLINE Side side_new(const Pair *pair, Ints packed)
{
    Floats normal[3];
    sv_unpack_normals(packed, normal);
    Side side = {.packed = packed, .x = normal[0], .y = normal[1], .t = normal[2]};
    side.facing = side.x * pair->ray_x + side.y * pair->ray_y + side.t;
    side.off = (pair->down ? -side.y : side.x) * pair->size + pair->jump * side.facing;
    return side;
}

/* All but the second side. */
INLINE void begin_pair(const SvMarker *marker, const Pairs *pairs, Pairing pairing, int i, Pair *pair)
{
    const bool upright = pairing == BETWEEN_COLUMNS;
    const Floats depth = load(pairs->b.depths + i);
    pair->down = pairing == BETWEEN_ROWS;
    pair->x = upright ? splat_int(pairs->x) : lane_numbers() + (pairs->x + i);
    pair->y = upright ? lane_numbers() + (pairs->y + i) : splat_int(pairs->y);
    pair->ray_x = (to_floats(pair->x) - marker->centre_x) * marker->slope;
    pair->ray_y = (marker->centre_y - to_floats(pair->y)) * marker->slope;
    pair->size = marker->size_at_eye + marker->slope * depth;
    pair->jump = depth - load(pairs->a.depths + i);
    pair->error = SV_NORMAL_ERROR * absolute(pair->jump) + SV_DEPTH_ERROR * depth;
    pair->a = side_new(pair, load_ints(pairs->a.normals + i));
}

/* Whether the planes fail to meet between the samples, by a step of this many samples. */
INLINE Ints is_parted(const Pair *pair, Floats step)
{
    const Side *a = &pair->a, *b = &pair->b;
    const Floats unseen = minimum(SV_UNSEEN_TILT * absolute(pair->jump), pair->size);
    const Floats least = step * pair->size + unseen + pair->error;
    return ((a->off > least) & (b->off > least)) | ((a->off < -least) & (b->off < -least)) |
           (a->packed == 0) | (b->packed == 0);
}

INLINE void complete_pair(Ints packed, Pair *pair)
{
    const Side *a = &pair->a, *b = &pair->b;
    pair->b = side_new(pair, packed);
    pair->cosine = a->x * b->x + a->y * b->y + a->t * b->t;

    pair->parted =
        is_parted(pair, choose(pair->cosine > SV_FLAT_COSINE, splat(SV_FLAT_STEP), splat(SV_BENT_STEP)));
}

INLINE Ints both_pieces(const Pairs *pairs, int i)
{
    return (load_ints(pairs->a.hints + i) & load_ints(pairs->b.hints + i) & (int32_t)SV_HINT_PIECE) != 0;
}

/* Pieces make one surface together, so their numbers tell nothing. */
INLINE Ints may_be_cut(const Pairs *pairs, int i, const Pair *pair)
{
    const Ints covered =
        (load_ints(pairs->a.hints + i) &
         (int32_t)(pair->down ? SV_HINT_COVERS_BELOW : SV_HINT_COVERS_RIGHT)) |
        (load_ints(pairs->b.hints + i) & (int32_t)(pair->down ? SV_HINT_COVERS_ABOVE : SV_HINT_COVERS_LEFT));
    const Ints joined =
        (load_ints(pairs->a.leaves + i) != load_ints(pairs->b.leaves + i)) & ~both_pieces(pairs, i);
    return (joined | (covered != 0)) & (pair->a.packed != pair->b.packed);
}

/* Narrows `cut` and `smooth` by the shading normals, and takes back the steps that are no more than
 * roughness. */
INLINE void read_hints(const SvMarker *marker, const Pairs *pairs, int i, Pair *pair)
{
    const Words a = (Words)load_ints(pairs->a.hints + i), b = (Words)load_ints(pairs->b.hints + i);
    Floats chord_squared = {0};
#pragma GCC unroll 3
    for (int shift = 8; shift <= 24; shift += 8) {
        const Floats change =
            to_floats(((Ints)(a << shift) >> 24) - ((Ints)(b << shift) >> 24)) * (1 / SV_HINT_UNIT);
        chord_squared += change * change;
    }
    pair->smooth &= chord_squared < marker->smooth_chord * marker->smooth_chord;
    pair->parted &= ~pair->smooth | is_parted(pair, splat(SV_SMOOTH_STEP));

    const Floats turn =
        SV_LEAST_TURN * maximum(to_floats((Ints)(1 << (a >> SV_HINT_TURN_SHIFT & SV_HINT_MOST_TURN))),
                                to_floats((Ints)(1 << (b >> SV_HINT_TURN_SHIFT & SV_HINT_MOST_TURN))));
    const Floats explained = SV_LEAST_SHADING_JUMP + turn * (1 + absolute(pair->jump) / pair->size);
    const Floats x = pair->a.x - pair->b.x, y = pair->a.y - pair->b.y, t = pair->a.t - pair->b.t;
    pair->cut &= (chord_squared > explained * explained) &
                 (x * x + y * y + t * t > SV_LEAST_MEETING * SV_LEAST_MEETING);
}

INLINE Ints is_cap(Ints leaves)
{
    return (leaves < (int32_t)SV_LEAF_NONE) & (leaves >= (int32_t)SV_LEAF_CAP);
}

/* The SvLineKind of each pair, or -1. `gentle` is set for creases that may be two lesser bends. */
INLINE Ints classify(const SvMarker *marker, const Pair *pair, Ints leaf_a, Ints leaf_b, Ints *gentle)
{
    const Side *a = &pair->a, *b = &pair->b;

    /* How the depth's slope changes, to the right and downward. It rises over a ridge. */
    const Floats right = a->x * b->facing - b->x * a->facing, below = b->y * a->facing - a->y * b->facing;
    const Floats across = pair->down ? below : right, along = pair->down ? right : below;
    const Ints ridge = across * marker->outward > 0, joined = leaf_a != leaf_b;
    const Ints crossed = absolute(across) >= SV_LEAST_CROSSING * absolute(along);

    const Floats threshold =
        choose(joined, splat(marker->cosines[SV_LINE_INTERSECTION]),
               choose(ridge, splat(marker->cosines[SV_LINE_RIDGE]), splat(marker->cosines[SV_LINE_VALLEY])));
    const Ints creased = ((pair->cosine < threshold) & ~pair->smooth) | pair->cut;
    const Ints contour = pair->parted | (creased & (absolute(pair->jump) > SV_SILHOUETTE_JUMP * pair->size));
    *gentle = ~contour & ~pair->cut & (pair->cosine > 2 * threshold * threshold - 1);

    const Ints cap_a = is_cap(leaf_a), cap_b = is_cap(leaf_b);
    const Ints a_in_front = (b->packed == 0) | ((a->packed != 0) & (pair->jump > 0));
    const Ints outline = choose_int(a_in_front, cap_a, cap_b) & -(int32_t)(marker->kinds >> SV_LINE_CAP & 1);

    Ints kind = choose_int(ridge, splat_int(SV_LINE_RIDGE), splat_int(SV_LINE_VALLEY));
    kind = choose_int(joined, splat_int(SV_LINE_INTERSECTION), kind);
    kind = choose_int(joined & (cap_a | cap_b), splat_int(SV_LINE_CAP), kind);
    return choose_int(contour, choose_int(outline, splat_int(SV_LINE_CAP), splat_int(SV_LINE_SILHOUETTE)),
                      kind | ~(creased & crossed));
}

/* How far from the first sample to the second the line is. Only a crease tells. */
INLINE Floats locate(const Pair *pair)
{
    const Floats before = absolute(pair->b.off * pair->a.facing),
                 after = absolute(pair->a.off * pair->b.facing);
    return choose(pair->parted, splat(0.5F), saturate(before / (before + after)));
}

INLINE Ints to_phases(const SvMarker *marker, Ints sample, Floats beyond)
{
    return to_ints((to_floats(sample) + 0.5F + beyond) * ((float)SV_PEN_PHASES / (float)marker->side) + 0.5F);
}

/* Two facets that share only a vertex may differ by more than any two that share an edge. Their samples would
 * leave a dot there, were it not for a third one beside them whose normal lies between theirs. */
static bool is_bridged(const SvPackedNormal *a, const SvPackedNormal *b, ptrdiff_t before, ptrdiff_t after,
                       float threshold)
{
    const SvPackedNormal thirds[] = {a[before], b[before], a[after], b[after]};
    for (size_t k = 0; k < G_N_ELEMENTS(thirds); k++)
        if (thirds[k] != *a && thirds[k] != *b && thirds[k] != 0 &&
            glms_vec3_dot(sv_normal_unpack_floats(thirds[k]), sv_normal_unpack_floats(*a)) > threshold &&
            glms_vec3_dot(sv_normal_unpack_floats(thirds[k]), sv_normal_unpack_floats(*b)) > threshold)
            return true;
    return false;
}

/* Where an earlier position of a deformed surface passes through the present one, a sample may show its face.
 * Then the samples on both sides of it are more like its partner than like itself. At the border of a tile
 * one offset is 0, and the other side has to do. */
static bool is_stray(const SvPackedNormal *sample, SvPackedNormal partner, ptrdiff_t before, ptrdiff_t after)
{
    const vec3s own = sv_normal_unpack_floats(*sample), other = sv_normal_unpack_floats(partner),
                sides[2] = {sv_normal_unpack_floats(sample[before ? before : after]),
                            sv_normal_unpack_floats(sample[after ? after : before])};
    return glms_vec3_distance2(sides[0], other) < glms_vec3_distance2(sides[0], own) &&
           glms_vec3_distance2(sides[1], other) < glms_vec3_distance2(sides[1], own);
}

/* Marks those of the `candidates` that have a line, and leaves only them in it. */
INLINE SvMark *write_marks(const SvMarker *marker, const Pairs *pairs, Pairing pairing, int i, Pair *pair,
                           unsigned *candidates, SvMark *marks)
{
    /* A bend that is sharp enough for any line needs no hints, unless it is on a pieced surface. */
    pair->cut &= ~pair->parted &
                 (pair->cosine >= MIN(marker->cosines[SV_LINE_RIDGE], marker->cosines[SV_LINE_VALLEY]));
    pair->smooth = both_pieces(pairs, i);
    if (*candidates & lanes_of(pair->cut | pair->smooth))
        read_hints(marker, pairs, i, pair);

    Ints gentle;
    const Ints kinds =
        classify(marker, pair, load_ints(pairs->a.leaves + i), load_ints(pairs->b.leaves + i), &gentle);
    const Floats share = locate(pair), none = {0};
    const Ints x = to_phases(marker, pair->x, pair->down ? none : share);
    const Ints y_and_kind =
        to_phases(marker, pair->y, pair->down ? share : none) << SV_MARK_KIND_BITS | kinds;
    unsigned lanes = *candidates & lanes_of(((int32_t)marker->kinds >> (kinds & 7) & 1) != 0);
    const Ints pieces = both_pieces(pairs, i) & ~pair->parted;
    for (unsigned doubtful = lanes & lanes_of(gentle | pieces); doubtful; doubtful &= doubtful - 1) {
        const int lane = __builtin_ctz(doubtful), at = i + lane;
        const SvPackedNormal *a = pairs->a.normals + at, *b = pairs->b.normals + at;
        const ptrdiff_t before = pairing == IN_ROW ? pairs->above : -(at > 0);
        const ptrdiff_t after = pairing == IN_ROW ? pairs->below : at + 1 < pairs->count;

        if ((gentle[lane] && is_bridged(a, b, before, after, marker->cosines[kinds[lane]])) ||
            (pieces[lane] && (is_stray(a, *b, before, after) || is_stray(b, *a, before, after))))
            lanes &= ~(1U << lane);
    }
    for (*candidates = lanes; lanes; lanes &= lanes - 1)
        *marks++ = (SvMark){x[__builtin_ctz(lanes)], y_and_kind[__builtin_ctz(lanes)]};
    return marks;
}

/* Most pairs are empty, or lie in one plane, and each of these steps passes on only what it cannot dismiss.
 */
INLINE Ints find_seen(const Pairs *pairs, int i)
{
    const Ints a = load_ints(pairs->a.normals + i), b = load_ints(pairs->b.normals + i);
    return ((a | b) != 0) & (lane_numbers() < pairs->count - i);
}

INLINE Ints find_uneven(const Pairs *pairs, int i, const Pair *pair)
{
    return (pair->a.packed != load_ints(pairs->b.normals + i)) |
           (absolute(pair->a.off) > SV_FLAT_STEP * pair->size + pair->error);
}

INLINE unsigned find_lines(const SvMarker *marker, const Pairs *pairs, int i, Pair *pair, Ints candidates)
{
    complete_pair(load_ints(pairs->b.normals + i), pair);
    pair->cut = may_be_cut(pairs, i, pair);
    return lanes_of(candidates &
                    (pair->parted | pair->cut | (pair->cosine < marker->cosines[SV_LINE_INTERSECTION])));
}

INLINE SvMark *mark_seam(const SvMarker *marker, const Pairs *pairs, Pairing pairing, SvMark *marks)
{
    for (int i = 0; i < pairs->count; i += LANES) {
        Pair pair;
        begin_pair(marker, pairs, pairing, i, &pair);
        const Ints uneven = find_seen(pairs, i) & find_uneven(pairs, i, &pair);
        unsigned lanes = any(uneven) ? find_lines(marker, pairs, i, &pair, uneven) : 0;
        if (lanes)
            marks = write_marks(marker, pairs, pairing, i, &pair, &lanes, marks);
    }
    return marks;
}

SV_VECTORISED size_t sv_marker_mark_seam(const SvMarker *marker, SvSampleSpan a, SvSampleSpan b, bool down,
                                         int x, int y, int count, SvMark *marks)
{
    const Pairs pairs = {a, b, x, y, .count = count};
    return (down ? mark_seam(marker, &pairs, BETWEEN_ROWS, marks)
                 : mark_seam(marker, &pairs, BETWEEN_COLUMNS, marks)) -
           marks;
}

/* The two sets of pairs have the same first samples, and so share most of the work and the branches. */
INLINE SvMark *mark_row(const SvMarker *marker, const Pairs *right, const Pairs *down, SvMarkedPairs *marked,
                        SvMark *marks)
{
    for (int i = 0; i <= right->count; i += LANES) {
        Ints beside = find_seen(right, i), below = find_seen(down, i);
        if (marked) {
            beside &= (~(int32_t)(marked->right >> i) >> lane_numbers() & 1) != 0;
            below &= (~(int32_t)(marked->down >> i) >> lane_numbers() & 1) != 0;
        }
        if (!any(beside | below))
            continue;

        Pair across, downward;
        begin_pair(marker, right, IN_ROW, i, &across);
        begin_pair(marker, down, BETWEEN_ROWS, i, &downward);
        beside &= find_uneven(right, i, &across);
        below &= find_uneven(down, i, &downward);
        if (!any(beside | below))
            continue;

        unsigned right_lanes = find_lines(marker, right, i, &across, beside);
        unsigned down_lanes = find_lines(marker, down, i, &downward, below);

        if (right_lanes)
            marks = write_marks(marker, right, IN_ROW, i, &across, &right_lanes, marks);
        if (down_lanes)
            marks = write_marks(marker, down, BETWEEN_ROWS, i, &downward, &down_lanes, marks);
        if (marked) {
            marked->right |= (uint64_t)right_lanes << i;
            marked->down |= (uint64_t)down_lanes << i;
        }
    }
    return marks;
}

INLINE SvSampleSpan span_at(const SvFrame *frame, size_t index)
{
    return (SvSampleSpan){frame->depth + index, frame->normals + index, frame->leaves + index,
                          frame->hints + index};
}

SV_VECTORISED size_t sv_marker_mark_rows(const SvMarker *marker, const SvSamples *samples, SvRect area,
                                         int first_row, int end_row, SvMarkedPairs *marked, SvMark *marks)
{
    /* No mark can overwrite these copies, so they stay in registers. */
    const SvMarker own = *marker;
    const SvFrame frame = samples->frame;

    SvMark *next = marks;
    for (int y = first_row; y < end_row; y++) {
        const size_t first = (size_t)(y - samples->y) * frame.width + (area.x0 - samples->x);
        const ptrdiff_t above = y > area.y0 ? -frame.width : 0, below = y + 1 < area.y1 ? frame.width : 0;
        const Pairs right = {span_at(&frame, first),
                             span_at(&frame, first + 1),
                             area.x0,
                             y,
                             sv_rect_width(area) - 1,
                             above,
                             below};
        const Pairs down = {right.a, span_at(&frame, first + below), area.x0, y,
                            .count = below ? sv_rect_width(area) : 0};
        next = mark_row(&own, &right, &down, marked ? &marked[y - first_row] : NULL, next);
    }
    return next - marks;
}
