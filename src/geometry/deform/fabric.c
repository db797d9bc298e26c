#include "geometry/deform/fabric.h"

#include "geometry/surface/shading-normals.h"

#include <string.h>

/* A stroke asks for the same points again each time that it grows. */
typedef struct {
    SvVec3 rest;
    SvMeshPoint spot;
} Located;

SvFabric *sv_fabric_new(const SvMesh *mesh)
{
    SvFabric *fabric = g_new(SvFabric, 1);
    *fabric = (SvFabric){
        .mesh = sv_mesh_copy(mesh),
        .rest = g_array_new(FALSE, FALSE, sizeof(SvVec3)),
        .births = g_array_new(FALSE, FALSE, sizeof(SvBirth)),
        .normals = g_array_new(FALSE, FALSE, sizeof(SvPackedNormal)),
        .rest_bounds = sv_mesh_bounds(mesh),
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    g_autofree SvPackedNormal *normals = sv_mesh_shading_normals(mesh);
    g_array_append_vals(fabric->rest, mesh->vertices, mesh->vertex_count);
    g_array_append_vals(fabric->normals, normals, 3 * mesh->triangle_count);
    return fabric;
}

SvFabric *sv_fabric_copy(const SvFabric *fabric)
{
    SvFabric *copy = g_new(SvFabric, 1);
    *copy = (SvFabric){
        .mesh = sv_mesh_copy(fabric->mesh),
        .rest = g_array_copy(fabric->rest),
        .births = g_array_copy(fabric->births),
        .normals = g_array_copy(fabric->normals),
        .rest_bounds = fabric->rest_bounds,
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    return copy;
}

void sv_fabric_free(SvFabric *fabric)
{
    sv_mesh_unref(fabric->mesh);
    g_array_unref(fabric->rest);
    g_array_unref(fabric->births);
    g_array_unref(fabric->normals);
    sv_stars_clear(&fabric->stars);
    g_hash_table_unref(fabric->located);
    g_free(fabric);
}

void sv_fabric_changed(SvFabric *fabric)
{
    sv_stars_clear(&fabric->stars);
    g_hash_table_remove_all(fabric->located);
}

const SvStars *sv_fabric_stars(SvFabric *fabric)
{
    if (!fabric->stars.first)
        fabric->stars = sv_stars_find(fabric->mesh);
    return &fabric->stars;
}

static const SvVec3 *rest_positions(const SvFabric *fabric)
{
    return &g_array_index(fabric->rest, SvVec3, 0);
}

SvMeshPoint sv_fabric_locate(SvFabric *fabric, SvVec3 rest)
{
    Located *located = g_hash_table_lookup(fabric->located, &rest);
    if (!located) {
        located = g_new(Located, 1);
        *located = (Located){rest, sv_mesh_nearest(fabric->mesh, rest_positions(fabric), rest)};
        g_hash_table_add(fabric->located, located);
    }
    return located->spot;
}

SvVec3 sv_fabric_rest(const SvFabric *fabric, SvMeshPoint spot)
{
    return sv_mesh_point_position(fabric->mesh, rest_positions(fabric), spot);
}

SvVec3 sv_fabric_normal(const SvFabric *fabric, SvMeshPoint spot)
{
    SvVec3 normals[3];
    for (int i = 0; i < 3; i++)
        normals[i] = sv_normal_unpack(g_array_index(fabric->normals, SvPackedNormal, 3 * spot.triangle + i));
    return sv_vec3_unit(sv_triangle_blend(normals, spot.weights));
}

SvVec3 *sv_fabric_spread(const SvFabric *fabric, const SvVec3 *values)
{
    const size_t given = sv_fabric_first_vertex_count(fabric);
    SvVec3 *spread = g_new(SvVec3, fabric->mesh->vertex_count);
    memcpy(spread, values, given * sizeof *values);
    for (size_t i = 0; i < fabric->births->len; i++) {
        const SvBirth *birth = &g_array_index(fabric->births, SvBirth, i);
        const SvVec3 on_edge = sv_vec3_mix(spread[birth->from], spread[birth->to], birth->fraction);
        spread[given + i] = sv_vec3_mix(on_edge, spread[birth->apex], birth->rise);
    }
    return spread;
}
