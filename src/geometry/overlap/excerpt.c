/* The winding number of a point counts the triangles above it. So the excerpt keeps those that meet the
 * column rising from the box, and is closed by walls that hang from its rim to a floor below. The rim's edges
 * belong to triangles that were left out too, so they and their walls stay clear of the column.
 *
 *          :     :
 *     .----:-----:----.   kept
 *     |    +-----+    |
 *     |    | box |    |   walls
 *     |    +-----+    |
 *     '---------------'   floor
 */
#include "geometry/overlap/excerpt.h"

#include "geometry/block-bounds.h"
#include "geometry/half-edges.h"
#include "geometry/overlap/winding.h"

/* With a larger share of the triangles in the column, the whole surface serves. */
#define LARGEST_SHARE 0.3

bool sv_surface_meets_box(const SvSurface *surface, SvBounds box)
{
    g_autoptr(GArray) triangles = sv_surface_triangles_in_box(surface, box);
    return triangles->len > 0;
}

static SvMesh *copy_triangles(const SvSurface *surface, const GArray *triangles, GArray *normals)
{
    SvMesh *mesh = sv_mesh_new(0, 0);
    mesh->error = surface->error;
    g_autofree uint32_t *numbers = g_new0(uint32_t, surface->vertex_count); /* counted from 1 */
    for (size_t i = 0; i < triangles->len; i++) {
        const size_t triangle = g_array_index(triangles, uint32_t, i);
        const uint32_t *corner = surface->triangles[triangle].corner;
        for (int k = 0; k < 3; k++)
            if (numbers[corner[k]] == 0)
                numbers[corner[k]] = sv_mesh_add_vertex(mesh, surface->vertices[corner[k]]) + 1;
        sv_mesh_add_triangle(mesh, numbers[corner[0]] - 1, numbers[corner[1]] - 1, numbers[corner[2]] - 1);
        g_array_append_vals(normals, &surface->normals[3 * triangle], 3);
    }
    return mesh;
}

static void close_downward(SvMesh *mesh, SvVec3 floor_centre)
{
    const uint32_t count = (uint32_t)mesh->vertex_count, edge_count = (uint32_t)(3 * mesh->triangle_count);
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    for (uint32_t i = 0; i < count; i++)
        sv_mesh_add_vertex(mesh, sv_vec3(mesh->vertices[i].x, mesh->vertices[i].y, floor_centre.z));
    const uint32_t centre = sv_mesh_add_vertex(mesh, floor_centre);
    for (uint32_t edge = 0; edge < edge_count; edge++) {
        const int excess = sv_half_edge_excess(mesh, links, edge);
        const uint32_t from = excess > 0 ? sv_half_edge_from(mesh, edge) : sv_half_edge_to(mesh, edge);
        const uint32_t to = excess > 0 ? sv_half_edge_to(mesh, edge) : sv_half_edge_from(mesh, edge);
        for (int i = 0; i < ABS(excess); i++) {
            sv_mesh_add_triangle(mesh, to, from, count + from);
            sv_mesh_add_triangle(mesh, to, count + from, count + to);
            sv_mesh_add_triangle(mesh, count + to, count + from, centre);
        }
    }
}

SvSurface *sv_surface_excerpt(const SvSurface *surface, SvBounds box)
{
    SvBounds column = box;
    column.max.z = INFINITY;
    g_autoptr(GArray) triangles = sv_surface_triangles_in_box(surface, column);
    if ((double)triangles->len > LARGEST_SHARE * (double)surface->triangle_count)
        return sv_surface_ref(surface);

    g_autoptr(GArray) normals = g_array_new(FALSE, TRUE, sizeof(SvPackedNormal));
    g_autoptr(SvMesh) mesh = copy_triangles(surface, triangles, normals);
    SvVec3 floor_centre = sv_bounds_centre(box);
    floor_centre.z = fmin(sv_mesh_bounds(mesh).min.z, box.min.z) - sv_bounds_diagonal(box);
    close_downward(mesh, floor_centre);
    g_array_set_size(normals, 3 * mesh->triangle_count);
    return sv_surface_new(mesh, &(SvSurfaceParams){.normals = &g_array_index(normals, SvPackedNormal, 0),
                                                   .without_cones = true});
}
