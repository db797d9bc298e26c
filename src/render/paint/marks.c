/* Each of two neighbouring samples has a plane. If the planes meet between the samples, the surface is whole
 * there and the angle decides whether it has a crease, which then lies exactly where they meet. If they do
 * not, one surface passes in front of the other. */
#include "render/paint/marks.h"

#include "render/paint/ink.h"
#include "render/paint/vectors.h"

/* Different leaves that meet at less than this continue each other, as a fillet does its wall. */
#define INTERSECTION_DEGREES 20.0

/* The least step that draws a line, in samples. Between bent faces, unseen facets explain more of one. */
#define FLAT_STEP 0.1F
#define BENT_STEP 0.35F
#define FLAT_COSINE 0.995F

/* Seen aslant, two samples are far apart, and a whole facet can lie unseen between them. Its tilt explains a
 * step of this share of their jump in depth, though never of more than a sample. */
#define UNSEEN_TILT 0.2F

/* What packing a normal and rounding a depth can add to a step. */
#define NORMAL_ERROR 0.004F
#define DEPTH_ERROR 1e-6F

/* A crease across which the depth jumps by this many samples is a contour, seen at a grazing angle. */
#define CONTOUR_JUMP 24.0F

/* A pair of samples that runs along a crease, rather than across it, says little about it. */
#define LEAST_CROSSING 0.3F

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
    SvRun a, b;
    int x, y, count;        /* of the samples `a` */
    ptrdiff_t above, below; /* in a row: the offsets of the rows next to it, or 0 without one */
} Pairs;

/* One side of eight pairs. */
typedef struct {
    SvInt8 packed;
    SvFloat8 x, y, t; /* the normal */
    SvFloat8 facing;  /* the normal times the first sample's ray: below 0 */
    SvFloat8 off;     /* the way from the first sample to the second, along the normal */
} Side;

typedef struct {
    bool down;
    SvInt8 x, y;           /* of the first samples */
    SvFloat8 ray_x, ray_y; /* their rays' x and y over t */
    SvFloat8 size, jump;   /* of a sample; of the depth */
    SvFloat8 error;        /* in `off` */
    Side a, b;
    SvFloat8 cosine;
    SvInt8 parted; /* the surface is not whole between them */
} Pair;

SV_INLINE Side side_new(const Pair *pair, SvInt8 packed)
{
    const SvWord8 bits = (SvWord8)packed;
    Side side = {
        .packed = packed,
        .x = SV_TO_FLOAT8((SvInt8)(bits << 22) >> 22) * (1.0F / 511),
        .y = SV_TO_FLOAT8((SvInt8)(bits << 12) >> 22) * (1.0F / 511),
        .t = SV_TO_FLOAT8((SvInt8)(bits << 2) >> 22) * (1.0F / 511),
    };
    side.facing = side.x * pair->ray_x + side.y * pair->ray_y + side.t;
    side.off = (pair->down ? -side.y : side.x) * pair->size + pair->jump * side.facing;
    return side;
}

/* All but the second side. */
SV_INLINE void begin_pair(const SvMarker *marker, const Pairs *pairs, Pairing pairing, int i, Pair *pair)
{
    const bool upright = pairing == BETWEEN_COLUMNS;
    const SvFloat8 depth = *(const SvFloat8 *)(pairs->b.depths + i);
    pair->down = pairing == BETWEEN_ROWS;
    pair->x = upright ? SV_INT8(pairs->x) : SV_VECTOR_INDICES + (pairs->x + i);
    pair->y = upright ? SV_VECTOR_INDICES + (pairs->y + i) : SV_INT8(pairs->y);
    pair->ray_x = (SV_TO_FLOAT8(pair->x) - marker->centre_x) * marker->slope;
    pair->ray_y = (marker->centre_y - SV_TO_FLOAT8(pair->y)) * marker->slope;
    pair->size = marker->size_at_eye + marker->slope * depth;
    pair->jump = depth - *(const SvFloat8 *)(pairs->a.depths + i);
    pair->error = NORMAL_ERROR * sv_float8_abs(pair->jump) + DEPTH_ERROR * depth;
    pair->a = side_new(pair, *(const SvInt8 *)(pairs->a.normals + i));
}

SV_INLINE void complete_pair(SvInt8 packed, Pair *pair)
{
    const Side *a = &pair->a, *b = &pair->b;
    pair->b = side_new(pair, packed);
    pair->cosine = a->x * b->x + a->y * b->y + a->t * b->t;

    const SvFloat8 step =
        sv_float8_choose(pair->cosine > FLAT_COSINE, SV_FLOAT8(FLAT_STEP), SV_FLOAT8(BENT_STEP));
    const SvFloat8 unseen = sv_float8_min(UNSEEN_TILT * sv_float8_abs(pair->jump), pair->size);
    const SvFloat8 least = step * pair->size + unseen + pair->error;
    pair->parted = ((a->off > least) & (b->off > least)) | ((a->off < -least) & (b->off < -least)) |
                   (a->packed == 0) | (b->packed == 0);
}

SV_INLINE SvInt8 is_cap(SvInt8 leaves)
{
    return (leaves < (int32_t)SV_LEAF_NONE) & (leaves >= (int32_t)SV_LEAF_CAP);
}

/* The SvLineKind of each pair, or -1. `gentle` is set for creases that may be two lesser bends. */
SV_INLINE SvInt8 classify(const SvMarker *marker, const Pair *pair, SvInt8 leaf_a, SvInt8 leaf_b,
                          SvInt8 *gentle)
{
    const Side *a = &pair->a, *b = &pair->b;

    /* How the depth's slope changes, to the right and downward. It rises over a ridge. */
    const SvFloat8 right = a->x * b->facing - b->x * a->facing, below = b->y * a->facing - a->y * b->facing;
    const SvFloat8 across = pair->down ? below : right, along = pair->down ? right : below;
    const SvInt8 ridge = across * marker->outward > 0, joined = leaf_a != leaf_b;
    const SvInt8 crossed = sv_float8_abs(across) >= LEAST_CROSSING * sv_float8_abs(along);

    const SvFloat8 threshold =
        sv_float8_choose(joined, SV_FLOAT8(marker->cosines[SV_LINE_INTERSECTION]),
                         sv_float8_choose(ridge, SV_FLOAT8(marker->cosines[SV_LINE_RIDGE]),
                                          SV_FLOAT8(marker->cosines[SV_LINE_VALLEY])));
    const SvInt8 creased = pair->cosine < threshold;
    const SvInt8 contour = pair->parted | (creased & (sv_float8_abs(pair->jump) > CONTOUR_JUMP * pair->size));
    *gentle = ~contour & (pair->cosine > 2 * threshold * threshold - 1);

    const SvInt8 cap_a = is_cap(leaf_a), cap_b = is_cap(leaf_b);
    const SvInt8 a_in_front = (b->packed == 0) | ((a->packed != 0) & (pair->jump > 0));
    const SvInt8 outline =
        sv_int8_choose(a_in_front, cap_a, cap_b) & -(int32_t)(marker->kinds >> SV_LINE_CAP & 1);

    SvInt8 kind = sv_int8_choose(ridge, SV_INT8(SV_LINE_RIDGE), SV_INT8(SV_LINE_VALLEY));
    kind = sv_int8_choose(joined, SV_INT8(SV_LINE_INTERSECTION), kind);
    kind = sv_int8_choose(joined & (cap_a | cap_b), SV_INT8(SV_LINE_CAP), kind);
    return sv_int8_choose(contour, sv_int8_choose(outline, SV_INT8(SV_LINE_CAP), SV_INT8(SV_LINE_SILHOUETTE)),
                          kind | ~(creased & crossed));
}

/* How far from the first sample to the second the line is. Only a crease tells. */
SV_INLINE SvFloat8 locate(const Pair *pair)
{
    const SvFloat8 before = sv_float8_abs(pair->b.off * pair->a.facing),
                   after = sv_float8_abs(pair->a.off * pair->b.facing);
    return sv_float8_choose(pair->parted, SV_FLOAT8(0.5F), sv_float8_saturate(before / (before + after)));
}

SV_INLINE SvInt8 to_phases(const SvMarker *marker, SvInt8 sample, SvFloat8 beyond)
{
    return SV_TO_INT8((SV_TO_FLOAT8(sample) + 0.5F + beyond) * ((float)SV_PEN_PHASES / (float)marker->side) +
                      0.5F);
}

static float cosine_between(SvPackedNormal a, SvPackedNormal b)
{
    return (float)sv_vec3_dot(sv_normal_unpack(a), sv_normal_unpack(b));
}

/* Two facets that share only a vertex may differ by more than any two that share an edge. Their samples would
 * leave a dot there, were it not for a third one beside them whose normal lies between theirs. */
static bool is_bridged(const SvPackedNormal *a, const SvPackedNormal *b, ptrdiff_t before, ptrdiff_t after,
                       float threshold)
{
    const SvPackedNormal thirds[] = {a[before], b[before], a[after], b[after]};
    for (size_t k = 0; k < G_N_ELEMENTS(thirds); k++)
        if (thirds[k] != *a && thirds[k] != *b && thirds[k] != 0 &&
            cosine_between(thirds[k], *a) > threshold && cosine_between(thirds[k], *b) > threshold)
            return true;
    return false;
}

SV_INLINE SvMark *write_marks(const SvMarker *marker, const Pairs *pairs, Pairing pairing, int i,
                              const Pair *pair, unsigned lanes, SvMark *marks)
{
    SvInt8 gentle;
    const SvInt8 kinds = classify(marker, pair, *(const SvInt8 *)(pairs->a.leaves + i),
                                  *(const SvInt8 *)(pairs->b.leaves + i), &gentle);
    const SvFloat8 share = locate(pair), none = {0};
    const SvInt8 x = to_phases(marker, pair->x, pair->down ? none : share);
    const SvInt8 y_and_kind =
        to_phases(marker, pair->y, pair->down ? share : none) << SV_MARK_KIND_BITS | kinds;
    lanes &= sv_int8_bits(((int32_t)marker->kinds >> (kinds & 7) & 1) != 0);
    for (unsigned doubtful = lanes & sv_int8_bits(gentle); doubtful; doubtful &= doubtful - 1) {
        const int lane = __builtin_ctz(doubtful), at = i + lane;
        const ptrdiff_t before = pairing == IN_ROW ? pairs->above : -(at > 0);
        const ptrdiff_t after = pairing == IN_ROW ? pairs->below : at + 1 < pairs->count;
        if (is_bridged(pairs->a.normals + at, pairs->b.normals + at, before, after,
                       marker->cosines[kinds[lane]]))
            lanes &= ~(1U << lane);
    }
    for (; lanes; lanes &= lanes - 1)
        *marks++ = (SvMark){x[__builtin_ctz(lanes)], y_and_kind[__builtin_ctz(lanes)]};
    return marks;
}

/* Most pairs are empty, or lie in one plane, and each of these steps passes on only what it cannot dismiss.
 */
SV_INLINE SvInt8 find_seen(const Pairs *pairs, int i)
{
    const SvInt8 a = *(const SvInt8 *)(pairs->a.normals + i), b = *(const SvInt8 *)(pairs->b.normals + i);
    return ((a | b) != 0) & (SV_VECTOR_INDICES < pairs->count - i);
}

SV_INLINE SvInt8 find_uneven(const Pairs *pairs, int i, const Pair *pair)
{
    return (pair->a.packed != *(const SvInt8 *)(pairs->b.normals + i)) |
           (sv_float8_abs(pair->a.off) > FLAT_STEP * pair->size + pair->error);
}

SV_INLINE unsigned find_lines(const SvMarker *marker, const Pairs *pairs, int i, Pair *pair,
                              SvInt8 candidates)
{
    complete_pair(*(const SvInt8 *)(pairs->b.normals + i), pair);
    return sv_int8_bits(candidates & (pair->parted | (pair->cosine < marker->cosines[SV_LINE_INTERSECTION])));
}

SV_INLINE SvMark *mark_seam(const SvMarker *marker, const Pairs *pairs, Pairing pairing, SvMark *marks)
{
    for (int i = 0; i < pairs->count; i += SV_VECTOR_WIDTH) {
        Pair pair;
        begin_pair(marker, pairs, pairing, i, &pair);
        const SvInt8 uneven = find_seen(pairs, i) & find_uneven(pairs, i, &pair);
        const unsigned lanes = sv_int8_any(uneven) ? find_lines(marker, pairs, i, &pair, uneven) : 0;
        if (lanes)
            marks = write_marks(marker, pairs, pairing, i, &pair, lanes, marks);
    }
    return marks;
}

SV_VECTORISED size_t sv_marker_mark_seam(const SvMarker *marker, SvRun a, SvRun b, bool down, int x, int y,
                                         int count, SvMark *marks)
{
    const Pairs pairs = {a, b, x, y, .count = count};
    return (down ? mark_seam(marker, &pairs, BETWEEN_ROWS, marks)
                 : mark_seam(marker, &pairs, BETWEEN_COLUMNS, marks)) -
           marks;
}

/* The two sets of pairs have the same first samples, and so share most of the work and the branches. */
SV_INLINE SvMark *mark_row(const SvMarker *marker, const Pairs *right, const Pairs *down, SvMark *marks)
{
    for (int i = 0; i <= right->count; i += SV_VECTOR_WIDTH) {
        SvInt8 beside = find_seen(right, i), below = find_seen(down, i);
        if (!sv_int8_any(beside | below))
            continue;

        Pair across, downward;
        begin_pair(marker, right, IN_ROW, i, &across);
        begin_pair(marker, down, BETWEEN_ROWS, i, &downward);
        beside &= find_uneven(right, i, &across);
        below &= find_uneven(down, i, &downward);
        if (!sv_int8_any(beside | below))
            continue;

        const unsigned right_lanes = find_lines(marker, right, i, &across, beside);
        const unsigned down_lanes = find_lines(marker, down, i, &downward, below);
        if (right_lanes)
            marks = write_marks(marker, right, IN_ROW, i, &across, right_lanes, marks);
        if (down_lanes)
            marks = write_marks(marker, down, BETWEEN_ROWS, i, &downward, down_lanes, marks);
    }
    return marks;
}

SV_INLINE SvRun run_at(const SvFrame *frame, size_t index)
{
    return (SvRun){frame->depth + index, frame->normals + index, frame->leaves + index};
}

SV_VECTORISED size_t sv_marker_mark_rows(const SvMarker *marker, const SvSamples *samples, SvArea area,
                                         int first_row, int end_row, SvMark *marks)
{
    /* No mark can overwrite these copies, so they stay in registers. */
    const SvMarker own = *marker;
    const SvFrame frame = samples->frame;

    SvMark *next = marks;
    for (int y = first_row; y < end_row; y++) {
        const size_t first = (size_t)(y - samples->y) * frame.width + (area.x - samples->x);
        const ptrdiff_t above = y > area.y ? -frame.width : 0,
                        below = y + 1 < area.y + area.height ? frame.width : 0;
        const Pairs right = {
            run_at(&frame, first), run_at(&frame, first + 1), area.x, y, area.width - 1, above, below};
        const Pairs down = {right.a, run_at(&frame, first + below), area.x, y,
                            .count = below ? area.width : 0};
        next = mark_row(&own, &right, &down, next);
    }
    return next - marks;
}
