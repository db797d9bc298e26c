/* Where two triangles cross, an edge of one pierces the other. The tree of segments is descended against
 * itself to find the triangles that are near enough. */
#include "geometry/strips/simple.h"

/* As shares of the surface's size: how near counts as touching, and how far rounding may have moved a sphere.
 */
#define TOUCH 1e-9
#define SPHERE_MARGIN 1e-6

#define FOLDED_COSINE (-0.9999)

typedef struct {
    const SvSurface *surface;
    const SvProgress *progress;
    double size;
} Test;

static SvVec3 corner(const SvSurface *surface, uint32_t triangle, int k)
{
    return surface->vertices[surface->triangles[triangle].corner[k % 3]];
}

static SvVec3 unit_normal(const SvSurface *surface, uint32_t triangle)
{
    const SvVec3 a = corner(surface, triangle, 0);
    return sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(corner(surface, triangle, 1), a),
                                      sv_vec3_sub(corner(surface, triangle, 2), a)));
}

static bool has_vertex(const SvTriangle *triangle, uint32_t vertex)
{
    return triangle->corner[0] == vertex || triangle->corner[1] == vertex || triangle->corner[2] == vertex;
}

/* An edge in the triangle's plane does not count: if it overlaps, some other edge leaves that plane or folds.
 */
static bool edge_meets(const Test *test, SvVec3 from, SvVec3 to, uint32_t triangle, SvVec3 normal)
{
    const double touch = TOUCH * test->size;
    const SvVec3 origin = corner(test->surface, triangle, 0);
    const double start = sv_vec3_dot(normal, sv_vec3_sub(from, origin)),
                 end = sv_vec3_dot(normal, sv_vec3_sub(to, origin));
    if (MIN(start, end) > touch || MAX(start, end) < -touch || fabs(start - end) <= 2 * touch)
        return false;
    const SvVec3 point = sv_vec3_add_scaled(from, sv_vec3_sub(to, from), start / (start - end));
    for (int k = 0; k < 3; k++) {
        const SvVec3 side =
            sv_vec3_sub(corner(test->surface, triangle, k + 1), corner(test->surface, triangle, k));
        if (sv_vec3_dot(sv_vec3_cross(normal, side), sv_vec3_sub(point, corner(test->surface, triangle, k))) <
            -touch * sv_vec3_length(side))
            return false;
    }
    return true;
}

/* Whether `other` pierces or touches the triangle, away from the corners that they share, or is folded onto
 * it. */
static bool is_met_by(const Test *test, uint32_t triangle, uint32_t other)
{
    const SvSurface *surface = test->surface;
    const SvVec3 normal = unit_normal(surface, triangle);
    bool shared[3];
    for (int k = 0; k < 3; k++)
        shared[k] = has_vertex(&surface->triangles[triangle], surface->triangles[other].corner[k]);
    if (shared[0] + shared[1] + shared[2] >= 2)
        return sv_vec3_dot(normal, unit_normal(surface, other)) < FOLDED_COSINE;
    for (int k = 0; k < 3; k++)
        if (!shared[k] && !shared[(k + 1) % 3] &&
            edge_meets(test, corner(surface, other, k), corner(surface, other, k + 1), triangle, normal))
            return true;
    return false;
}

static bool runs_meet(const Test *test, const SvSegment *first, const SvSegment *second)
{
    const SvSegment *runs[2] = {first, second};
    SvBounds boxes[2][SV_SEGMENT_TRIANGLES];
    for (int run = 0; run < 2; run++)
        for (uint32_t i = 0; i < runs[run]->count; i++) {
            boxes[run][i] = sv_bounds_empty();
            for (int k = 0; k < 3; k++)
                boxes[run][i] = sv_bounds_add(boxes[run][i], corner(test->surface, runs[run]->first + i, k));
        }
    for (uint32_t i = 0; i < first->count; i++)
        for (uint32_t j = first == second ? i + 1 : 0; j < second->count; j++)
            if (!sv_bounds_is_empty(sv_bounds_intersect(boxes[0][i], boxes[1][j])) &&
                (is_met_by(test, first->first + i, second->first + j) ||
                 is_met_by(test, second->first + j, first->first + i)))
                return true;
    return false;
}

static bool segments_meet(const Test *test, const SvSegment *first, const SvSegment *second)
{
    const SvVec3 apart = sv_vec3(first->centre[0] - second->centre[0], first->centre[1] - second->centre[1],
                                 first->centre[2] - second->centre[2]);
    if (sv_vec3_length(apart) > first->radius + second->radius + SPHERE_MARGIN * test->size)
        return false;
    if (first->count < second->count)
        return segments_meet(test, second, first);
    if (!sv_segment_has_children(first))
        return runs_meet(test, first, second);
    const SvSegment *left = first + 1, *right = &test->surface->segments[left->end];
    if (first == second)
        return sv_progress_is_cancelled(test->progress) || segments_meet(test, left, left) ||
               segments_meet(test, right, right) || segments_meet(test, left, right);
    return segments_meet(test, left, second) || segments_meet(test, right, second);
}

static uint32_t find_root(uint32_t *parents, uint32_t vertex)
{
    while (parents[vertex] != vertex)
        vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
}

/* A hollow within a solid would do no harm, but is not told apart from a solid that is inside out. */
static bool has_inward_component(const SvSurface *surface)
{
    g_autofree uint32_t *parents = g_new(uint32_t, surface->vertex_count);
    g_autofree double *volumes = g_new0(double, surface->vertex_count);
    for (uint32_t i = 0; i < surface->vertex_count; i++)
        parents[i] = i;
    for (size_t i = 0; i < surface->triangle_count; i++)
        for (int k = 1; k < 3; k++) {
            const uint32_t root = find_root(parents, surface->triangles[i].corner[0]);
            parents[find_root(parents, surface->triangles[i].corner[k])] = root;
        }
    for (uint32_t i = 0; i < surface->triangle_count; i++) {
        const uint32_t root = find_root(parents, surface->triangles[i].corner[0]);
        SvVec3 p[3];
        for (int k = 0; k < 3; k++)
            p[k] = sv_vec3_sub(corner(surface, i, k), surface->vertices[root]);
        volumes[root] += sv_vec3_dot(p[0], sv_vec3_cross(p[1], p[2]));
    }
    for (size_t i = 0; i < surface->vertex_count; i++)
        if (volumes[i] < 0)
            return true;
    return false;
}

bool sv_surface_test_simple(const SvSurface *surface, const SvProgress *progress)
{
    const Test test = {surface, progress, sv_bounds_diagonal(surface->bounds)};
    return surface->segment_count > 0 && !has_inward_component(surface) &&
           !segments_meet(&test, surface->segments, surface->segments);
}
