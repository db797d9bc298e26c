#include "geometry/segments.h"

#include "base/large-array.h"

#include <float.h>

enum {
    AXIS_BITS = 10,
    AXIS_CELLS = 1 << AXIS_BITS,

    /* A run this short is cut into full segments. Where the curve jumps, they would be half empty. */
    PACKED_TRIANGLES = 6 * SV_SEGMENT_TRIANGLES
};

/* Puts two zeros between each pair of bits. */
static uint32_t spread_bits(uint32_t bits)
{
    bits = (bits | bits << 16) & 0x030000ff;
    bits = (bits | bits << 8) & 0x0300f00f;
    bits = (bits | bits << 4) & 0x030c30c3;
    return (bits | bits << 2) & 0x09249249;
}

static void sort_by_digit(const SvCurvePlace *from, SvCurvePlace *to, size_t count, int shift)
{
    uint32_t next[AXIS_CELLS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        next[(from[i].code >> shift) % AXIS_CELLS + 1]++;
    for (int digit = 0; digit < AXIS_CELLS; digit++)
        next[digit + 1] += next[digit];
    for (size_t i = 0; i < count; i++)
        to[next[(from[i].code >> shift) % AXIS_CELLS]++] = from[i];
}

SvCurvePlace *sv_mesh_curve_order(const SvMesh *mesh, SvBounds bounds)
{
    const size_t count = mesh->triangle_count;
    const SvVec3 size = sv_bounds_size(bounds);
    const double cells_per_unit =
        (AXIS_CELLS - 1) / fmax(fmax(size.x, size.y), fmax(size.z, DBL_MIN * AXIS_CELLS));

    g_autofree SvCurvePlace *unsorted = SV_NEW_LARGE(SvCurvePlace, count);
    for (size_t i = 0; i < count; i++) {
        unsorted[i] = (SvCurvePlace){.triangle = (uint32_t)i};
        SvVec3 sum = {{0}};
        for (int k = 0; k < 3; k++)
            sum = sv_vec3_add(sum, sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[k]], bounds.min));
        for (int axis = 0; axis < 3; axis++) {
            const double cell = sum.at[axis] / 3 * cells_per_unit;
            unsorted[i].code |= spread_bits(cell < AXIS_CELLS ? (uint32_t)cell : 0) << axis;
        }
    }
    SvCurvePlace *sorted = SV_NEW_LARGE(SvCurvePlace, count);
    sort_by_digit(unsorted, sorted, count, 0);
    sort_by_digit(sorted, unsorted, count, AXIS_BITS);
    sort_by_digit(unsorted, sorted, count, 2 * AXIS_BITS);
    return sorted;
}

typedef struct {
    const SvSurface *surface;
    const SvCurvePlace *places;
    const uint32_t *splits;
    GArray *segments;
} Builder;

/* What a segment holds, in double precision. */
typedef struct {
    SvBounds bounds;
    double radius; /* about the centre of the bounds */
    SvVec3 axis;
    double angle; /* from the axis to the furthest normal */
} Extent;

static uint32_t first_half_count(const SvCurvePlace *places, uint32_t first, uint32_t count)
{
    if (!places || count <= PACKED_TRIANGLES)
        return (count / SV_SEGMENT_TRIANGLES + 1) / 2 * SV_SEGMENT_TRIANGLES;
    const uint32_t differing = places[first].code ^ places[first + count - 1].code;
    if (!differing)
        return count / 2;

    const uint32_t bit = 1U << g_bit_nth_msf(differing, -1);
    uint32_t low = 0, high = count - 1;
    while (high - low > 1) {
        const uint32_t middle = (low + high) / 2;
        *(places[first + middle].code & bit ? &high : &low) = middle;
    }
    return high;
}

static Extent triangles_extent(const SvSurface *surface, uint32_t first, uint32_t count)
{
    Extent extent = {.bounds = sv_bounds_empty()};
    SvVec3 corners[SV_SEGMENT_TRIANGLES][3], normals[SV_SEGMENT_TRIANGLES];
    for (uint32_t i = 0; i < count; i++) {
        SvVec3 *p = corners[i];
        for (int k = 0; k < 3; k++) {
            p[k] = surface->vertices[surface->triangles[first + i].corner[k]];
            extent.bounds = sv_bounds_add(extent.bounds, p[k]);
        }
        normals[i] = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0])));
        extent.axis = sv_vec3_add(extent.axis, normals[i]);
    }
    extent.axis = sv_vec3_unit(extent.axis);

    double reach = 0, spread = 1;
    for (uint32_t i = 0; i < count; i++) {
        spread = MIN(spread, sv_vec3_dot(normals[i], extent.axis));
        for (int k = 0; k < 3; k++) {
            const SvVec3 arm = sv_vec3_sub(corners[i][k], sv_bounds_centre(extent.bounds));
            reach = MAX(reach, sv_vec3_dot(arm, arm));
        }
    }
    extent.radius = sqrt(reach);
    extent.angle = acos(fmax(spread, -1));
    return extent;
}

static Extent join_extents(const Extent halves[2])
{
    Extent whole = {.bounds = sv_bounds_unite(halves[0].bounds, halves[1].bounds),
                    .axis = sv_vec3_unit(sv_vec3_add(halves[0].axis, halves[1].axis))};
    for (int i = 0; i < 2; i++) {
        const double apart =
            sv_vec3_distance(sv_bounds_centre(whole.bounds), sv_bounds_centre(halves[i].bounds));
        whole.radius = fmax(whole.radius, apart + halves[i].radius);
        whole.angle =
            fmax(whole.angle, acos(CLAMP(sv_vec3_dot(whole.axis, halves[i].axis), -1, 1)) + halves[i].angle);
    }
    whole.radius = fmin(whole.radius, sv_bounds_diagonal(whole.bounds) / 2);
    whole.angle = fmin(whole.angle, G_PI);
    return whole;
}

static Extent add_segment(Builder *builder, uint32_t first, uint32_t count)
{
    const guint index = builder->segments->len;
    g_array_set_size(builder->segments, index + 1);

    Extent extent;
    if (count > SV_SEGMENT_TRIANGLES) {
        const uint32_t split =
            builder->splits ? *builder->splits++ : first_half_count(builder->places, first, count);
        Extent halves[2];
        halves[0] = add_segment(builder, first, split);
        halves[1] = add_segment(builder, first + split, count - split);
        extent = join_extents(halves);
    } else {
        extent = triangles_extent(builder->surface, first, count);
    }

    /* The sphere and the cone are widened by what rounding them to floats can take away. */
    const SvVec3 centre =
        sv_vec3_sub(sv_bounds_centre(extent.bounds), sv_bounds_centre(builder->surface->bounds));
    g_array_index(builder->segments, SvSegment, index) = (SvSegment){
        .centre = {(float)centre.x, (float)centre.y, (float)centre.z},
        .radius = (float)(extent.radius + 2 * FLT_EPSILON * (extent.radius + sv_vec3_length(centre))),
        .axis = {(float)extent.axis.x, (float)extent.axis.y, (float)extent.axis.z},
        .spread = (float)(cos(extent.angle) - 4 * FLT_EPSILON),
        .first = first,
        .count = count,
        .end = builder->segments->len,
    };
    return extent;
}

void sv_surface_build_segments(SvSurface *surface, const SvCurvePlace *places, const uint32_t *splits)
{
    Builder builder = {surface, places, splits, g_array_new(FALSE, FALSE, sizeof(SvSegment))};
    if (surface->triangle_count > 0)
        add_segment(&builder, 0, (uint32_t)surface->triangle_count);
    surface->segment_count = builder.segments->len;
    surface->segments = g_renew(SvSegment, g_array_free(builder.segments, FALSE), surface->segment_count);
}
