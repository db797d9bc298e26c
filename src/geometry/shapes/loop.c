#include "geometry/shapes/loop.h"

#include "geometry/deform/edge-map.h"
#include "geometry/stars.h"

/* The weight that the neighbours of a vertex have together. */
static double ring_weight(uint32_t valence, bool at_limit)
{
    const double cosine = 0.375 + cos(2 * G_PI / valence) / 4, weight = 0.625 - cosine * cosine;
    return at_limit ? weight / (weight + 0.375) : weight;
}

static void add_old_vertices(SvMesh *result, const SvMesh *mesh, bool at_limit)
{
    g_auto(SvStars) stars = sv_stars_find(mesh);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const uint32_t valence = stars.first[vertex + 1] - stars.first[vertex];
        SvVec3 position = mesh->vertices[vertex], ring = {{0}};
        for (uint32_t i = stars.first[vertex]; i < stars.first[vertex + 1]; i++)
            ring = sv_vec3_add(ring, mesh->vertices[sv_corner_vertex(mesh, stars.corners[i], 1)]);
        if (valence > 0)
            position =
                sv_vec3_mix(position, sv_vec3_scale(ring, 1.0 / valence), ring_weight(valence, at_limit));
        sv_mesh_add_vertex(result, position);
    }
}

/* Each triangle at an edge casts a vote for its new vertex. With two, their mean is Loop's mask. */
static SvMesh *subdivide(const SvMesh *mesh)
{
    SvMesh *result = sv_mesh_new(mesh->vertex_count + 3 * mesh->triangle_count / 2, 4 * mesh->triangle_count);
    add_old_vertices(result, mesh, false);
    g_auto(SvEdgeMap) middles = {0};
    g_autofree uint32_t *votes = g_new0(uint32_t, mesh->vertex_count + 3 * mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        uint32_t middle[3];
        for (int k = 0; k < 3; k++) {
            const uint32_t a = corner[k], b = corner[(k + 1) % 3];
            if (!sv_edge_map_find(&middles, a, b, &middle[k])) {
                middle[k] = sv_mesh_add_vertex(result, sv_vec3(0, 0, 0));
                sv_edge_map_set(&middles, a, b, middle[k]);
            }
            const SvVec3 vote = sv_vec3_mix(sv_vec3_mix(mesh->vertices[a], mesh->vertices[b], 0.5),
                                            mesh->vertices[corner[(k + 2) % 3]], 0.25);
            result->vertices[middle[k]] =
                sv_vec3_mix(result->vertices[middle[k]], vote, 1.0 / ++votes[middle[k]]);
        }
        for (int k = 0; k < 3; k++)
            sv_mesh_add_triangle(result, corner[k], middle[k], middle[(k + 2) % 3]);
        sv_mesh_add_triangle(result, middle[0], middle[1], middle[2]);
        sv_mesh_set_colour(result, 4 * i, 4, sv_mesh_colour(mesh, i));
    }
    return result;
}

SvMesh *sv_mesh_new_loop(const SvMesh *control, int level)
{
    g_autoptr(SvMesh) mesh = sv_mesh_ref(control);
    for (int i = 0; i < level; i++) {
        SvMesh *finer = subdivide(mesh);
        sv_mesh_unref(mesh);
        mesh = finer;
    }
    SvMesh *limit = sv_mesh_new(mesh->vertex_count, mesh->triangle_count);
    add_old_vertices(limit, mesh, true);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        limit->triangles[limit->triangle_count++] = mesh->triangles[i];
        sv_mesh_set_colour(limit, i, 1, sv_mesh_colour(mesh, i));
    }
    return limit;
}
