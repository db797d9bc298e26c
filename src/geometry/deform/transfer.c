#include "geometry/deform/transfer.h"

#include "geometry/surface/shading-normals.h"

/* Where the change's vertices lie on the mesh before it moves them. */
static SvVec3 *find_origins(const SvMeshChange *change, const SvMesh *mesh)
{
    g_autofree uint32_t *numbers = sv_mesh_change_number_vertices(change, mesh);
    SvVec3 *origins = g_new(SvVec3, change->vertex_count);
    for (size_t i = 0; i < change->vertex_count; i++)
        if (change->vertex_ids[i] < mesh->vertex_count)
            origins[i] = mesh->vertices[change->vertex_ids[i]];
    for (size_t i = 0; i < change->added_count; i++) {
        const SvVertexParents *parents = &change->added[i].parents;
        const SvVec3 on_edge =
            sv_vec3_mix(origins[numbers[parents->from]], origins[numbers[parents->to]], parents->fraction);
        origins[numbers[mesh->vertex_count + i]] =
            sv_vec3_mix(on_edge, origins[numbers[parents->apex]], parents->rise);
    }
    return origins;
}

/* Each normal turns as much as the triangles around it do, from the one change to the other. */
static void turn_normals(SvMeshChange *result, const SvMeshChange *change, const SvMesh *before)
{
    g_autoptr(SvMesh) planned = sv_mesh_change_part(change, before),
                      actual = sv_mesh_change_part(result, before);
    g_autofree SvPackedNormal *from = sv_mesh_deformed_normals(planned, change->normals),
                              *to = sv_mesh_deformed_normals(actual, change->normals);
    for (size_t i = 0; i < 3 * change->triangle_count; i++)
        if (from[i] != to[i])
            result->normals[i] = sv_normal_carry(change->normals[i], from[i], to[i]);
}

SvMeshChange *sv_mesh_change_transfer(const SvMeshChange *change, const SvMesh *planned, const SvMesh *actual,
                                      bool moves)
{
    g_autofree SvVec3 *from = find_origins(change, planned), *to = find_origins(change, actual);
    SvMeshChange *result = sv_mesh_change_copy(change);
    bool differs = false;
    for (size_t i = 0; i < change->vertex_count; i++) {
        if (moves && sv_vec3_equal(from[i], to[i]))
            continue;
        result->positions[i] = moves ? sv_vec3_add(to[i], sv_vec3_sub(change->positions[i], from[i])) : to[i];
        result->bounds = sv_bounds_add(sv_bounds_add(result->bounds, to[i]), result->positions[i]);
        differs = true;
    }
    if (differs) {
        result->gains = result->loses = moves && (change->gains || change->loses);
        turn_normals(result, change, actual);
    }
    return result;
}
