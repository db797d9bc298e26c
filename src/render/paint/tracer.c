/* Each sample is compared with the next to its right and the next below. Each of the two has a plane. If the
 * planes meet between the samples, the surface is whole there and the angle decides whether it has a crease,
 * which then lies exactly where they meet. If they do not, one surface passes in front of the other. */
#include "render/paint/tracer.h"

#include "render/paint/vectors.h"

/* Different leaves that meet at less than this continue each other, as a fillet does its wall. */
#define INTERSECTION_DEGREES 20.0

/* The least step that draws a line, in samples. Between bent faces, unseen facets explain more of one. */
#define FLAT_STEP 0.1F
#define BENT_STEP 0.35F
#define FLAT_COSINE 0.995F

/* What packing a normal and rounding a depth can add to a step. */
#define NORMAL_ERROR 0.004F
#define DEPTH_ERROR 1e-6F

/* A crease across which the depth jumps by this many samples is a contour, seen at a grazing angle. */
#define CONTOUR_JUMP 24.0F

/* A pair of samples that runs along a crease, rather than across it, says little about it. */
#define LEAST_CROSSING 0.3F

/* A packed normal's components count in these. */
#define NORMAL_UNIT 511.0F

enum {
    PLACE_BITS = 8 /* a place between two samples is in 256ths */
};

void sv_tracer_set_lines(SvTracer *tracer, const SvLines *lines, double scale)
{
    tracer->reach = 0;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++) {
        sv_pen_set_width(&tracer->pens[kind], lines->widths[kind] * scale);
        tracer->reach = MAX(tracer->reach, sv_pen_reach(&tracer->pens[kind]));
    }
    const double least = MIN(INTERSECTION_DEGREES, MIN(lines->ridge_degrees, lines->valley_degrees));
    tracer->cosines[SV_LINE_RIDGE] = (float)sv_cos_degrees(lines->ridge_degrees);
    tracer->cosines[SV_LINE_VALLEY] = (float)sv_cos_degrees(lines->valley_degrees);
    tracer->cosines[SV_LINE_INTERSECTION] = (float)sv_cos_degrees(least);
    tracer->cosines[SV_LINE_SILHOUETTE] = tracer->cosines[SV_LINE_CAP] = INFINITY;
}

void sv_tracer_clear(SvTracer *tracer)
{
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        sv_pen_clear(&tracer->pens[kind]);
}

int sv_tracer_apron(const SvTracer *tracer)
{
    return tracer->reach + 1;
}

/* What stays the same over a rectangle. */
typedef struct {
    const SvTracer *tracer;
    const SvSamples *samples;
    const SvInk *ink;
    float slope;             /* how much a ray's x over t grows from one sample to the next */
    float size_at_eye;       /* a sample's size is this, plus the slope times its depth */
    float outward;           /* 1, or -1 when the surfaces are seen from inside */
    int64_t phases_in_place; /* times 2^32 */
} Trace;

/* Eight samples in a row. */
typedef struct {
    SvInt8 packed;
    SvFloat8 depth, x, y, t; /* x, y and t are the normal's */
} Run;

SV_INLINE Run load_run(const SvFrame *frame, size_t index)
{
    const SvWord8 packed = *(const SvWord8 *)(frame->normals + index);
    return (Run){
        .packed = (SvInt8)packed,
        .depth = *(const SvFloat8 *)(frame->depth + index),
        .x = SV_TO_FLOAT8((SvInt8)(packed << 22) >> 22) * (1 / NORMAL_UNIT),
        .y = SV_TO_FLOAT8((SvInt8)(packed << 12) >> 22) * (1 / NORMAL_UNIT),
        .t = SV_TO_FLOAT8((SvInt8)(packed << 2) >> 22) * (1 / NORMAL_UNIT),
    };
}

/* Eight samples, where they are, and their rays' x and y over t. */
typedef struct {
    Run run;
    size_t index;
    int x, y;
    SvFloat8 ray_x;
    float ray_y;
    SvFloat8 facing; /* the normal times the ray: below 0 */
} Origin;

/* Samples `a` of the origin against their neighbours `b`. */
typedef struct {
    Run b;
    SvFloat8 facing;       /* b's normal times a's ray */
    SvFloat8 size, jump;   /* of a sample; of the depth */
    SvFloat8 off_a, off_b; /* the way from a to b, along each one's normal */
    SvFloat8 cosine;
    SvInt8 parted; /* the surface is not whole between them */
} Pair;

SV_INLINE Pair compare(const Trace *trace, const Origin *origin, size_t neighbour, bool down)
{
    const Run *a = &origin->run;
    const Run b = load_run(&trace->samples->frame, neighbour);
    Pair pair = {
        .b = b,
        .facing = b.x * origin->ray_x + b.y * origin->ray_y + b.t,
        .size = trace->size_at_eye + trace->slope * b.depth,
        .jump = b.depth - a->depth,
        .cosine = a->x * b.x + a->y * b.y + a->t * b.t,
    };
    pair.off_a = (down ? -a->y : a->x) * pair.size + pair.jump * origin->facing;
    pair.off_b = (down ? -b.y : b.x) * pair.size + pair.jump * pair.facing;

    const SvFloat8 step =
        sv_float8_choose(pair.cosine > FLAT_COSINE, SV_FLOAT8(FLAT_STEP), SV_FLOAT8(BENT_STEP));
    const SvFloat8 least = step * pair.size + NORMAL_ERROR * sv_float8_abs(pair.jump) + DEPTH_ERROR * b.depth;
    pair.parted = ((pair.off_a > least) & (pair.off_b > least)) |
                  ((pair.off_a < -least) & (pair.off_b < -least)) | ((a->packed == 0) ^ (b.packed == 0));
    return pair;
}

SV_INLINE SvInt8 is_cap(SvWord8 leaves)
{
    return (SvInt8)(leaves - SV_LEAF_CAP <= SV_MAX_SECTIONS);
}

/* The SvLineKind of each pair, or -1. */
SV_INLINE SvInt8 classify(const Trace *trace, const Origin *origin, const Pair *pair, size_t neighbour,
                          bool down)
{
    const SvTracer *tracer = trace->tracer;
    const Run *a = &origin->run, *b = &pair->b;
    const SvWord8 leaf_a = *(const SvWord8 *)(trace->samples->frame.leaves + origin->index);
    const SvWord8 leaf_b = *(const SvWord8 *)(trace->samples->frame.leaves + neighbour);

    /* How the depth's slope changes, to the right and downward. It rises over a ridge. */
    const SvFloat8 right = a->x * pair->facing - b->x * origin->facing;
    const SvFloat8 below = b->y * origin->facing - a->y * pair->facing;
    const SvFloat8 across = down ? below : right, along = down ? right : below;
    const SvInt8 ridge = across * trace->outward > 0;
    const SvInt8 crossed = sv_float8_abs(across) >= LEAST_CROSSING * sv_float8_abs(along);

    const SvInt8 joined = (SvInt8)(leaf_a != leaf_b);
    const SvFloat8 threshold =
        sv_float8_choose(joined, SV_FLOAT8(tracer->cosines[SV_LINE_INTERSECTION]),
                         sv_float8_choose(ridge, SV_FLOAT8(tracer->cosines[SV_LINE_RIDGE]),
                                          SV_FLOAT8(tracer->cosines[SV_LINE_VALLEY])));
    const SvInt8 creased = pair->cosine < threshold;
    const SvInt8 contour = pair->parted | (creased & (sv_float8_abs(pair->jump) > CONTOUR_JUMP * pair->size));

    const SvInt8 a_in_front = (b->packed == 0) | ((a->packed != 0) & (pair->jump > 0));
    const SvInt8 cap_in_front = sv_int8_choose(a_in_front, is_cap(leaf_a), is_cap(leaf_b));
    const SvInt8 outline = cap_in_front & -(tracer->pens[SV_LINE_CAP].stamps != NULL);

    SvInt8 kind = sv_int8_choose(ridge, SV_INT8(SV_LINE_RIDGE), SV_INT8(SV_LINE_VALLEY));
    kind = sv_int8_choose(joined, SV_INT8(SV_LINE_INTERSECTION), kind);
    kind = sv_int8_choose(joined & (is_cap(leaf_a) | is_cap(leaf_b)), SV_INT8(SV_LINE_CAP), kind);
    return sv_int8_choose(contour, sv_int8_choose(outline, SV_INT8(SV_LINE_CAP), SV_INT8(SV_LINE_SILHOUETTE)),
                          kind | ~(creased & crossed));
}

/* How far from a to b the line is. Only a crease tells. */
SV_INLINE SvInt8 locate(const Origin *origin, const Pair *pair)
{
    const SvFloat8 before = sv_float8_abs(pair->off_b * origin->facing);
    const SvFloat8 after = sv_float8_abs(pair->off_a * pair->facing);
    const SvFloat8 share =
        sv_float8_choose(pair->parted, SV_FLOAT8(0.5F), sv_float8_saturate(before / (before + after)));
    return SV_TO_INT8(share * (1 << PLACE_BITS));
}

/* The picture coordinate, in the pen's phases, of a place past the centre of a sample. */
SV_INLINE int to_phases(const Trace *trace, int sample, int place)
{
    const int64_t places = ((int64_t)sample << PLACE_BITS) + (1 << (PLACE_BITS - 1)) + place;
    return (int)((places * trace->phases_in_place + (INT64_C(1) << 31)) >> 32);
}

static float cosine_between(SvPackedNormal a, SvPackedNormal b)
{
    return (float)sv_vec3_dot(sv_normal_unpack(a), sv_normal_unpack(b));
}

/* Two facets that share only a vertex may differ by more than any two that share an edge. Their samples would
 * leave a dot there, were it not for a third one beside them whose normal lies between theirs. */
static bool is_bridged(const Trace *trace, int x, int y, bool down, float threshold)
{
    const SvSamples *samples = trace->samples;
    const ptrdiff_t width = samples->frame.width, ahead = down ? width : 1, aside = down ? 1 : width;
    const SvPackedNormal *a = samples->frame.normals + (y - samples->y) * width + (x - samples->x);
    const int place = down ? x - samples->x : y - samples->y,
              end = down ? samples->frame.width : samples->frame.height;
    for (int side = place > 0 ? -1 : 1; side <= 1 && place + side < end; side += 2)
        for (const SvPackedNormal *third = a + side * aside; third <= a + side * aside + ahead;
             third += ahead)
            if (cosine_between(*third, a[0]) > threshold && cosine_between(*third, a[ahead]) > threshold)
                return true;
    return false;
}

SV_INLINE void trace_pairs(const Trace *trace, const Origin *origin, unsigned lanes, bool down)
{
    const size_t neighbour = origin->index + (down ? trace->samples->frame.width : 1);
    const Pair pair = compare(trace, origin, neighbour, down);
    lanes &= sv_int8_bits(pair.parted | ((pair.cosine < trace->tracer->cosines[SV_LINE_INTERSECTION]) &
                                         (origin->run.packed != 0)));
    if (!lanes)
        return;

    const SvInt8 kinds = classify(trace, origin, &pair, neighbour, down), places = locate(origin, &pair);
    for (lanes &= ~sv_int8_bits(kinds); lanes; lanes &= lanes - 1) {
        const int lane = __builtin_ctz(lanes);
        const SvPen *pen = &trace->tracer->pens[kinds[lane]];
        const float threshold = trace->tracer->cosines[kinds[lane]];
        const bool gentle = pair.cosine[lane] > 2 * threshold * threshold - 1;
        if (pen->stamps && !(gentle && is_bridged(trace, origin->x + lane, origin->y, down, threshold)))
            sv_ink_press(trace->ink, pen, to_phases(trace, origin->x + lane, down ? 0 : places[lane]),
                         to_phases(trace, origin->y, down ? places[lane] : 0));
    }
}

SV_INLINE unsigned first_lanes(int count)
{
    return (1U << MIN(count, SV_VECTOR_WIDTH)) - 1;
}

/* `area` is in samples. Pairs that reach outside it are left out. */
static SV_VECTORISED void trace_row(const Trace *trace, SvRect area, int y)
{
    const SvSamples *samples = trace->samples;
    const SvFrame *frame = &samples->frame;
    const size_t below = y + 1 < area.y + area.height ? frame->width : 0;
    const int end = area.x + area.width;
    Origin origin = {
        .index = (size_t)(y - samples->y) * frame->width + (area.x - samples->x),
        .y = y,
        .ray_y = (0.5F * (float)(samples->camera.height - 1) - (float)y) * trace->slope,
    };
    for (int x = area.x; x < end; x += SV_VECTOR_WIDTH, origin.index += SV_VECTOR_WIDTH) {
        const SvPackedNormal *normals = frame->normals + origin.index;
        const SvWord8 any =
            *(const SvWord8 *)normals | *(const SvWord8 *)(normals + 1) | *(const SvWord8 *)(normals + below);
        if (!sv_int8_bits((SvInt8)any != 0))
            continue;

        origin.x = x;
        origin.run = load_run(frame, origin.index);
        origin.ray_x =
            (SV_TO_FLOAT8(SV_VECTOR_INDICES + x) - 0.5F * (float)(samples->camera.width - 1)) * trace->slope;
        origin.facing = origin.run.x * origin.ray_x + origin.run.y * origin.ray_y + origin.run.t;
        trace_pairs(trace, &origin, first_lanes(end - x - 1), false);
        if (below)
            trace_pairs(trace, &origin, first_lanes(end - x), true);
    }
}

void sv_tracer_trace(const SvTracer *tracer, const SvSamples *samples, SvRect rect, bool from_inside,
                     SvInk *ink)
{
    const SvCamera *camera = &samples->camera;
    const int side = samples->side;
    const Trace trace = {
        .tracer = tracer,
        .samples = samples,
        .ink = ink,
        .slope = (float)(camera->pixel_size * camera->convergence),
        .size_at_eye = camera->convergence > 0 ? 0 : (float)camera->pixel_size,
        .outward = from_inside ? -1 : 1,
        .phases_in_place = (INT64_C(1) << (32 + SV_PEN_PHASE_BITS - PLACE_BITS)) / side,
    };
    const SvRect wide = sv_rect_grow(rect, sv_tracer_apron(tracer));
    const SvRect area =
        sv_rect_intersect((SvRect){wide.x * side, wide.y * side, wide.width * side, wide.height * side},
                          (SvRect){0, 0, camera->width, camera->height});
    sv_ink_reset(ink, rect, sv_tracer_apron(tracer));
    for (int y = area.y; y < area.y + area.height; y++)
        trace_row(&trace, area, y);
}
