#include "geometry/deform/sweep.h"

#include <string.h>

/* Adds the old places of the vertices that moved. Returns their numbers, by those in `before`. */
static uint32_t *add_old_vertices(SvMesh *mesh, const SvMeshChange *change, const SvMesh *before)
{
    uint32_t *numbers = sv_mesh_change_number_vertices(change, before);
    for (size_t i = 0; i < change->vertex_count; i++) {
        const uint32_t id = change->vertex_ids[i];
        if (id < before->vertex_count && !sv_vec3_equal(change->positions[i], before->vertices[id]))
            numbers[id] = sv_mesh_add_vertex(mesh, before->vertices[id]);
    }
    return numbers;
}

SvSweep sv_sweep_new(const SvMeshChange *change, const SvDeformedMesh *before)
{
    if (!change->gains && !change->loses)
        return (SvSweep){0};
    g_autoptr(SvMesh) mesh = sv_mesh_change_part(change, before->mesh);
    g_autofree uint32_t *numbers = add_old_vertices(mesh, change, before->mesh);
    g_autofree SvPackedNormal *normals = g_new(SvPackedNormal, 6 * change->triangle_count);
    memcpy(normals, change->normals, 3 * change->triangle_count * sizeof *normals);
    for (size_t i = 0; i < change->triangle_count; i++) {
        const size_t place = change->places[i];
        if (place >= before->mesh->triangle_count)
            continue;
        for (int k = 0; k < 3; k++)
            normals[3 * mesh->triangle_count + k] =
                sv_normal_reverse(g_array_index(before->normals, SvPackedNormal, 3 * place + (3 - k) % 3));
        const uint32_t *corner = before->mesh->triangles[place].corner;
        sv_mesh_add_triangle(mesh, numbers[corner[0]], numbers[corner[2]], numbers[corner[1]]);
        sv_mesh_set_colour(mesh, mesh->triangle_count - 1, 1, sv_mesh_colour(before->mesh, place));
    }
    return (SvSweep){sv_surface_new(mesh, &(SvSurfaceParams){.normals = normals, .without_cones = true}),
                     change->gains, change->loses};
}

void sv_sweep_clear(SvSweep *sweep)
{
    g_clear_pointer(&sweep->surface, sv_surface_unref);
}
