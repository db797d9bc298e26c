#include "geometry/deform/deformed-mesh.h"

#include "geometry/surface/shading-normals.h"

#include <string.h>

/* A stroke asks for the same points again each time that it grows. */
typedef struct {
    SvVec3 rest;
    SvMeshPoint spot;
} Located;

SvDeformedMesh *sv_deformed_mesh_new(const SvMesh *mesh, bool plain_normals)
{
    SvDeformedMesh *deformed = g_new(SvDeformedMesh, 1);
    *deformed = (SvDeformedMesh){
        .mesh = sv_mesh_copy(mesh),
        .rest = g_array_new(FALSE, FALSE, sizeof(SvVec3)),
        .parents = g_array_new(FALSE, FALSE, sizeof(SvVertexParents)),
        .normals = g_array_new(FALSE, FALSE, sizeof(SvPackedNormal)),
        .masks = g_array_new(FALSE, TRUE, sizeof(float)),
        .rest_bounds = sv_mesh_bounds(mesh),
        .has_plain_normals = plain_normals,
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    g_autofree SvPackedNormal *normals =
        plain_normals ? sv_mesh_deformed_normals(mesh, NULL) : sv_mesh_shading_normals(mesh);
    g_array_append_vals(deformed->rest, mesh->vertices, mesh->vertex_count);
    g_array_append_vals(deformed->normals, normals, 3 * mesh->triangle_count);
    return deformed;
}

SvDeformedMesh *sv_deformed_mesh_copy(const SvDeformedMesh *deformed)
{
    SvDeformedMesh *copy = g_new(SvDeformedMesh, 1);
    *copy = (SvDeformedMesh){
        .mesh = sv_mesh_copy(deformed->mesh),
        .rest = g_array_copy(deformed->rest),
        .parents = g_array_copy(deformed->parents),
        .normals = g_array_copy(deformed->normals),
        .masks = g_array_copy(deformed->masks),
        .rest_bounds = deformed->rest_bounds,
        .has_plain_normals = deformed->has_plain_normals,
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    return copy;
}

void sv_deformed_mesh_free(SvDeformedMesh *deformed)
{
    sv_mesh_unref(deformed->mesh);
    g_array_unref(deformed->rest);
    g_array_unref(deformed->parents);
    g_array_unref(deformed->normals);
    g_array_unref(deformed->masks);
    sv_deformed_mesh_drop_indexes(deformed);
    g_hash_table_unref(deformed->located);
    g_free(deformed);
}

void sv_deformed_mesh_drop_indexes(SvDeformedMesh *deformed)
{
    sv_block_bounds_clear(&deformed->blocks);
    sv_block_bounds_clear(&deformed->rest_blocks);
    sv_star_lists_clear(&deformed->stars);
    g_hash_table_remove_all(deformed->located);
}

const SvStarLists *sv_deformed_mesh_stars(SvDeformedMesh *deformed)
{
    if (!deformed->stars.first)
        deformed->stars = sv_star_lists_new(deformed->mesh);
    return &deformed->stars;
}

const SvBlockBounds *sv_deformed_mesh_blocks(SvDeformedMesh *deformed)
{
    /* Not so those of the rest positions, whose order breaks ties, and is thus part of the format. */
    deformed->blocks.regroups = true;
    return sv_block_bounds_refit(&deformed->blocks, deformed->mesh, deformed->mesh->vertices);
}

static const SvVec3 *rest_positions(const SvDeformedMesh *deformed)
{
    return &g_array_index(deformed->rest, SvVec3, 0);
}

SvMeshPoint sv_deformed_mesh_locate(SvDeformedMesh *deformed, SvVec3 rest)
{
    Located *located = g_hash_table_lookup(deformed->located, &rest);
    if (!located) {
        located = g_new(Located, 1);
        const SvBlockBounds *blocks =
            sv_block_bounds_refit(&deformed->rest_blocks, deformed->mesh, rest_positions(deformed));
        *located = (Located){rest, sv_mesh_nearest(deformed->mesh, rest_positions(deformed), blocks, rest)};
        g_hash_table_add(deformed->located, located);
    }
    return located->spot;
}

SvVec3 sv_deformed_mesh_rest(const SvDeformedMesh *deformed, SvMeshPoint spot)
{
    return sv_mesh_point_position(deformed->mesh, rest_positions(deformed), spot);
}

SvVec3 sv_deformed_mesh_normal(const SvDeformedMesh *deformed, SvMeshPoint spot)
{
    SvVec3 normals[3];
    for (int i = 0; i < 3; i++)
        normals[i] =
            sv_normal_unpack(g_array_index(deformed->normals, SvPackedNormal, 3 * spot.triangle + i));
    return sv_vec3_unit(sv_triangle_blend(normals, spot.weights));
}

SvVec3 *sv_deformed_mesh_spread(const SvDeformedMesh *deformed, const SvVec3 *values)
{
    const size_t given = sv_deformed_mesh_first_vertex_count(deformed);
    SvVec3 *spread = g_new(SvVec3, deformed->mesh->vertex_count);
    memcpy(spread, values, given * sizeof *values);
    for (size_t i = 0; i < deformed->parents->len; i++) {
        const SvVertexParents *parents = &g_array_index(deformed->parents, SvVertexParents, i);
        const SvVec3 on_edge = sv_vec3_mix(spread[parents->from], spread[parents->to], parents->fraction);
        spread[given + i] = sv_vec3_mix(on_edge, spread[parents->apex], parents->rise);
    }
    return spread;
}
