/* Hertel and Mehlhorn, "Fast triangulation of simple polygons", 1983: remove each edge whose two ends stay
 * convex without it. */
#include "geometry/shapes/convex-faces.h"

#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/plane.h"

#define NONE UINT32_MAX

static uint32_t twin_of(const SvMesh *mesh, const uint32_t *links, uint32_t edge)
{
    const uint32_t other = links[edge];
    return links[other] == edge && sv_half_edge_from(mesh, other) == sv_half_edge_to(mesh, edge) ? other
                                                                                                 : NONE;
}

/* For each triangle, the first of those that it is connected to in one plane. */
static uint32_t *new_planes(const SvMesh *mesh, const uint32_t *links)
{
    const double tolerance = 1e-10 * sv_bounds_diagonal(sv_mesh_bounds(mesh)) + sv_vec3_length(mesh->error);
    uint32_t *seeds = g_new(uint32_t, mesh->triangle_count);
    g_autofree uint32_t *queue = g_new(uint32_t, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        seeds[i] = NONE;
    for (uint32_t seed = 0; seed < mesh->triangle_count; seed++) {
        if (seeds[seed] != NONE)
            continue;
        const SvPlane plane = sv_plane_through(mesh->vertices[mesh->triangles[seed].corner[0]],
                                               sv_vec3_unit(sv_mesh_triangle_normal(mesh, seed)));
        seeds[seed] = queue[0] = seed;
        for (size_t i = 0, length = 1; i < 3 * length; i++) {
            const uint32_t twin = twin_of(mesh, links, 3 * queue[i / 3] + i % 3);
            if (twin == NONE || seeds[twin / 3] != NONE)
                continue;
            const SvVec3 apex = mesh->vertices[sv_half_edge_from(mesh, sv_half_edge_previous(twin))];
            if (fabs(sv_plane_height(plane, apex)) <= tolerance &&
                sv_vec3_dot(plane.normal, sv_mesh_triangle_normal(mesh, twin / 3)) > 0) {
                seeds[twin / 3] = seed;
                queue[length++] = twin / 3;
            }
        }
    }
    return seeds;
}

static SvVec3 direction_of(const SvMesh *mesh, uint32_t edge)
{
    return sv_vec3_unit(sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)],
                                    mesh->vertices[sv_half_edge_from(mesh, edge)]));
}

static bool is_convex_turn(const SvMesh *mesh, uint32_t in, uint32_t out, SvVec3 normal)
{
    const SvVec3 before = direction_of(mesh, in), after = direction_of(mesh, out);
    const double sine = sv_vec3_dot(sv_vec3_cross(before, after), normal);
    return sine > 1e-10 || (sine >= -1e-10 && sv_vec3_dot(before, after) > 0);
}

/* For each half-edge the next one around its polygon, or NONE when it has been removed. */
static uint32_t *new_successors(const SvMesh *mesh, const uint32_t *links)
{
    const size_t count = 3 * mesh->triangle_count;
    uint32_t *next = g_new(uint32_t, count);
    g_autofree uint32_t *previous = g_new(uint32_t, count);
    for (uint32_t edge = 0; edge < count; edge++) {
        next[edge] = sv_half_edge_next(edge);
        previous[edge] = sv_half_edge_previous(edge);
    }
    g_autofree uint32_t *planes = new_planes(mesh, links);
    g_autofree uint32_t *polygons = sv_sets_new(mesh->triangle_count);
    for (uint32_t edge = 0; edge < count; edge++) {
        const uint32_t twin = twin_of(mesh, links, edge);
        if (twin == NONE || twin < edge || planes[edge / 3] != planes[twin / 3])
            continue;
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, planes[edge / 3]));
        if (!is_convex_turn(mesh, previous[edge], next[twin], normal) ||
            !is_convex_turn(mesh, previous[twin], next[edge], normal) ||
            !sv_sets_unite(polygons, edge / 3, twin / 3))
            continue;
        next[previous[edge]] = next[twin];
        previous[next[twin]] = previous[edge];
        next[previous[twin]] = next[edge];
        previous[next[edge]] = previous[twin];
        next[edge] = next[twin] = NONE;
    }
    return next;
}

SvConvexFaces sv_convex_faces_find(const SvMesh *mesh, const uint32_t *links)
{
    const SvConvexFaces faces = {g_array_new(false, false, sizeof(uint32_t)),
                                 g_array_new(false, false, sizeof(guint))};
    g_autofree uint32_t *next = new_successors(mesh, links);
    for (uint32_t first = 0; first < 3 * mesh->triangle_count; first++) {
        if (next[first] != NONE)
            g_array_append_val(faces.starts, faces.borders->len);
        for (uint32_t edge = first, after; (after = next[edge]) != NONE; edge = after) {
            g_array_append_val(faces.borders, edge);
            next[edge] = NONE;
        }
    }
    g_array_append_val(faces.starts, faces.borders->len);
    return faces;
}

void sv_convex_faces_clear(SvConvexFaces *faces)
{
    g_array_unref(faces->borders);
    g_array_unref(faces->starts);
}
