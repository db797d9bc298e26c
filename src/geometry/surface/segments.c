#include "geometry/surface/segments.h"

#include "base/large-array.h"
#include "base/parallel.h"

#include <float.h>

enum {
    AXIS_BITS = 10,
    AXIS_CELLS = 1 << AXIS_BITS,

    /* A run this short is cut into full segments. Where the curve jumps, they would be half empty. */
    PACKED_TRIANGLES = 6 * SV_SEGMENT_TRIANGLES,

    TASK_TRIANGLES = 32768 /* what one thread takes at a time */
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

typedef struct {
    const SvMesh *mesh;
    SvVec3 origin; /* of the grid, times three */
    double scale;  /* from the sum of a triangle's corners to cells */
    SvCurvePlace *places;
} Placing;

static void place_triangles(size_t first, size_t end, gpointer data)
{
    const Placing job = *(const Placing *)data;
    for (size_t i = first; i < end; i++) {
        const uint32_t *corner = job.mesh->triangles[i].corner;
        const SvVec3 *vertices = job.mesh->vertices;
        const SvVec3 sum =
            sv_vec3_add(sv_vec3_add(vertices[corner[0]], vertices[corner[1]]), vertices[corner[2]]);
        uint32_t code = 0;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            const double cell = (sum.at[axis] - job.origin.at[axis]) * job.scale;
            code |= spread_bits(cell > 0 && cell < AXIS_CELLS ? (uint32_t)cell : 0) << axis;
        }
        job.places[i] = (SvCurvePlace){code, (uint32_t)i};
    }
}

SvCurvePlace *sv_mesh_curve_order(const SvMesh *mesh, SvBounds bounds)
{
    const size_t count = mesh->triangle_count;
    const SvVec3 size = sv_bounds_size(bounds);
    const double side = fmax(fmax(size.x, size.y), fmax(size.z, DBL_MIN * AXIS_CELLS));
    g_autofree SvCurvePlace *unsorted = SV_NEW_LARGE(SvCurvePlace, count);
    sv_parallel_for(count, TASK_TRIANGLES, place_triangles,
                    &(Placing){mesh, sv_vec3_scale(bounds.min, 3), (AXIS_CELLS - 1) / side / 3, unsorted});

    SvCurvePlace *sorted = SV_NEW_LARGE(SvCurvePlace, count);
    sort_by_digit(unsorted, sorted, count, 0);
    sort_by_digit(sorted, unsorted, count, AXIS_BITS);
    sort_by_digit(unsorted, sorted, count, 2 * AXIS_BITS);
    return sorted;
}

uint32_t sv_curve_split(const SvCurvePlace *places, uint32_t first, uint32_t count)
{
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

static uint32_t first_half_count(const SvCurvePlace *places, uint32_t first, uint32_t count)
{
    if (!places || count <= PACKED_TRIANGLES)
        return (count / SV_SEGMENT_TRIANGLES + 1) / 2 * SV_SEGMENT_TRIANGLES;
    return sv_curve_split(places, first, count);
}

typedef struct {
    const SvCurvePlace *places;
    const uint32_t *splits;
    GArray *segments;
} Layout;

static void lay_out(Layout *layout, uint32_t first, uint32_t count)
{
    const guint index = layout->segments->len;
    const SvSegment segment = {.spread = -1, .first = first, .count = count};
    g_array_append_val(layout->segments, segment);
    if (sv_segment_has_children(&segment)) {
        const uint32_t split =
            layout->splits ? *layout->splits++ : first_half_count(layout->places, first, count);
        lay_out(layout, first, split);
        lay_out(layout, first + split, count - split);
    }
    g_array_index(layout->segments, SvSegment, index).end = layout->segments->len;
}

/* Segments are bounded in double precision, and then widened by what rounding them to floats can take away.
 */

typedef struct {
    SvBounds bounds;
    double radius; /* about the centre of the bounds */
} Sphere;

static Sphere triangles_sphere(const SvSurface *surface, const SvSegment *segment)
{
    SvVec3 corners[3 * SV_SEGMENT_TRIANGLES];
    SvBounds bounds = sv_bounds_empty();
    for (uint32_t i = 0; i < segment->count; i++) {
        SvVec3 *p = &corners[3 * i];
        sv_triangle_gather(surface->triangles[segment->first + i], surface->vertices, p);
        bounds = sv_bounds_unite(bounds, sv_bounds_add(sv_bounds_add((SvBounds){p[0], p[0]}, p[1]), p[2]));
    }
    const SvVec3 centre = sv_bounds_centre(bounds);
    double reach = 0;
    for (uint32_t i = 0; i < 3 * segment->count; i++) {
        const SvVec3 arm = sv_vec3_sub(corners[i], centre);
        reach = MAX(reach, sv_vec3_dot(arm, arm));
    }
    return (Sphere){bounds, sqrt(reach)};
}

static Sphere join_spheres(Sphere a, Sphere b)
{
    const SvBounds bounds = sv_bounds_unite(a.bounds, b.bounds);
    const SvVec3 centre = sv_bounds_centre(bounds);
    const double to_a = sv_vec3_distance(centre, sv_bounds_centre(a.bounds)) + a.radius;
    const double to_b = sv_vec3_distance(centre, sv_bounds_centre(b.bounds)) + b.radius;
    const double to_corner = sv_bounds_diagonal(bounds) / 2;
    return (Sphere){bounds, MIN(MAX(to_a, to_b), to_corner)};
}

static void set_sphere(const SvSurface *surface, SvSegment *segment, Sphere sphere)
{
    const SvVec3 centre = sv_vec3_sub(sv_bounds_centre(sphere.bounds), sv_bounds_centre(surface->bounds));
    for (int axis = 0; axis < 3; axis++)
        segment->centre[axis] = (float)centre.at[axis];
    segment->radius = (float)(sphere.radius + 2 * FLT_EPSILON * (sphere.radius + sv_vec3_length(centre)));
}

typedef struct {
    SvVec3 axis;
    double angle; /* from the axis to the furthest normal */
} Cone;

static Cone triangles_cone(const SvSurface *surface, const SvSegment *segment)
{
    SvVec3 normals[SV_SEGMENT_TRIANGLES], sum = {{0}};
    for (uint32_t i = 0; i < segment->count; i++) {
        SvVec3 p[3];
        sv_triangle_gather(surface->triangles[segment->first + i], surface->vertices, p);
        normals[i] = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0])));
        sum = sv_vec3_add(sum, normals[i]);
    }
    const SvVec3 axis = sv_vec3_unit(sum);
    double spread = 1;
    for (uint32_t i = 0; i < segment->count; i++)
        spread = MIN(spread, sv_vec3_dot(normals[i], axis));
    return (Cone){axis, acos(fmax(spread, -1))};
}

static Cone join_cones(Cone a, Cone b)
{
    const SvVec3 axis = sv_vec3_unit(sv_vec3_add(a.axis, b.axis));
    const double to_a = acos(CLAMP(sv_vec3_dot(axis, a.axis), -1, 1)) + a.angle;
    const double to_b = acos(CLAMP(sv_vec3_dot(axis, b.axis), -1, 1)) + b.angle;
    return (Cone){axis, MIN(MAX(to_a, to_b), G_PI)};
}

static void set_cone(SvSegment *segment, Cone cone)
{
    for (int axis = 0; axis < 3; axis++)
        segment->axis[axis] = (float)cone.axis.at[axis];
    segment->spread = (float)(cos(cone.angle) - 4 * FLT_EPSILON);
}

/* A segment, and once it is bounded, what it holds. */
typedef struct {
    uint32_t index;
    Sphere sphere;
    Cone cone;
} Branch;

/* The branches that one thread can take are bounded first, and then the segments above them. */
typedef struct {
    const SvSurface *surface;
    bool with_cones;
    Branch *branches;
    const Branch *next_done; /* NULL until the branches are */
} Bounding;

static Branch bound_segment(Bounding *job, uint32_t index)
{
    SvSegment *segment = &job->surface->segments[index];
    if (job->next_done && segment->count <= TASK_TRIANGLES)
        return *job->next_done++;

    Branch branch = {.index = index};
    if (sv_segment_has_children(segment)) {
        const Branch a = bound_segment(job, index + 1), b = bound_segment(job, segment[1].end);
        branch.sphere = join_spheres(a.sphere, b.sphere);
        if (job->with_cones)
            branch.cone = join_cones(a.cone, b.cone);
    } else {
        branch.sphere = triangles_sphere(job->surface, segment);
        if (job->with_cones)
            branch.cone = triangles_cone(job->surface, segment);
    }
    set_sphere(job->surface, segment, branch.sphere);
    if (job->with_cones)
        set_cone(segment, branch.cone);
    return branch;
}

static void bound_branches(size_t first, size_t end, gpointer data)
{
    Bounding *job = data;
    for (size_t i = first; i < end; i++)
        job->branches[i] = bound_segment(job, job->branches[i].index);
}

void sv_surface_build_segments(SvSurface *surface, const SvCurvePlace *places, const SvSurfaceParams *params)
{
    if (surface->triangle_count == 0)
        return;
    Layout layout = {places, params->splits, g_array_new(FALSE, FALSE, sizeof(SvSegment))};
    lay_out(&layout, 0, (uint32_t)surface->triangle_count);
    surface->segment_count = layout.segments->len;
    surface->segments = g_renew(SvSegment, g_array_free(layout.segments, FALSE), surface->segment_count);

    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(Branch));
    for (uint32_t i = 0; i < surface->segment_count;) {
        const bool is_small = surface->segments[i].count <= TASK_TRIANGLES;
        if (is_small)
            g_array_append_vals(branches, &(Branch){.index = i}, 1);
        i = is_small ? surface->segments[i].end : i + 1;
    }
    Bounding job = {surface, !params->without_cones, &g_array_index(branches, Branch, 0), NULL};
    sv_parallel_for(branches->len, 1, bound_branches, &job);
    job.next_done = job.branches;
    bound_segment(&job, 0);
}
