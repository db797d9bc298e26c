#include "geometry/submesh.h"

SvMesh *sv_mesh_new_subset(const SvMesh *whole, const uint32_t *triangles, size_t count)
{
    SvMesh *mesh = sv_mesh_new(0, count);
    mesh->error = whole->error;
    g_autofree uint32_t *numbers = g_new0(uint32_t, whole->vertex_count); /* counted from 1 */
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corner = whole->triangles[triangles[i]].corner;
        for (int k = 0; k < 3; k++)
            if (numbers[corner[k]] == 0)
                numbers[corner[k]] = sv_mesh_add_vertex(mesh, whole->vertices[corner[k]]) + 1;
        sv_mesh_add_triangle(mesh, numbers[corner[0]] - 1, numbers[corner[1]] - 1, numbers[corner[2]] - 1);
        sv_mesh_set_colour(mesh, i, 1, sv_mesh_colour(whole, triangles[i]));
    }
    return mesh;
}
