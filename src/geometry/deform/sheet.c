#include "geometry/deform/sheet.h"

#include "geometry/shading-normals.h"

#include <string.h>

/* A stroke asks for the same points again each time that it grows. */
typedef struct {
    SvVec3 rest;
    SvMeshPoint spot;
} Located;

SvSheet *sv_sheet_new(const SvMesh *mesh)
{
    SvSheet *sheet = g_new(SvSheet, 1);
    *sheet = (SvSheet){
        .mesh = sv_mesh_copy(mesh),
        .rest = g_array_new(FALSE, FALSE, sizeof(SvVec3)),
        .births = g_array_new(FALSE, FALSE, sizeof(SvBirth)),
        .normals = g_array_new(FALSE, FALSE, sizeof(SvPackedNormal)),
        .rest_bounds = sv_mesh_bounds(mesh),
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    g_autofree SvPackedNormal *normals = sv_mesh_shading_normals(mesh);
    g_array_append_vals(sheet->rest, mesh->vertices, mesh->vertex_count);
    g_array_append_vals(sheet->normals, normals, 3 * mesh->triangle_count);
    return sheet;
}

SvSheet *sv_sheet_copy(const SvSheet *sheet)
{
    SvSheet *copy = g_new(SvSheet, 1);
    *copy = (SvSheet){
        .mesh = sv_mesh_copy(sheet->mesh),
        .rest = g_array_copy(sheet->rest),
        .births = g_array_copy(sheet->births),
        .normals = g_array_copy(sheet->normals),
        .rest_bounds = sheet->rest_bounds,
        .located = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
    };
    return copy;
}

void sv_sheet_free(SvSheet *sheet)
{
    sv_mesh_unref(sheet->mesh);
    g_array_unref(sheet->rest);
    g_array_unref(sheet->births);
    g_array_unref(sheet->normals);
    sv_stars_clear(&sheet->stars);
    g_hash_table_unref(sheet->located);
    g_free(sheet);
}

void sv_sheet_changed(SvSheet *sheet)
{
    sv_stars_clear(&sheet->stars);
    g_hash_table_remove_all(sheet->located);
}

const SvStars *sv_sheet_stars(SvSheet *sheet)
{
    if (!sheet->stars.first)
        sheet->stars = sv_stars_find(sheet->mesh);
    return &sheet->stars;
}

static const SvVec3 *rest_positions(const SvSheet *sheet)
{
    return &g_array_index(sheet->rest, SvVec3, 0);
}

SvMeshPoint sv_sheet_locate(SvSheet *sheet, SvVec3 rest)
{
    Located *located = g_hash_table_lookup(sheet->located, &rest);
    if (!located) {
        located = g_new(Located, 1);
        *located = (Located){rest, sv_mesh_nearest(sheet->mesh, rest_positions(sheet), rest)};
        g_hash_table_add(sheet->located, located);
    }
    return located->spot;
}

SvVec3 sv_sheet_rest(const SvSheet *sheet, SvMeshPoint spot)
{
    return sv_mesh_point_position(sheet->mesh, rest_positions(sheet), spot);
}

SvVec3 sv_sheet_normal(const SvSheet *sheet, SvMeshPoint spot)
{
    SvVec3 normals[3];
    for (int i = 0; i < 3; i++)
        normals[i] = sv_normal_unpack(g_array_index(sheet->normals, SvPackedNormal, 3 * spot.triangle + i));
    return sv_vec3_unit(sv_triangle_blend(normals, spot.weights));
}

SvVec3 *sv_sheet_spread(const SvSheet *sheet, const SvVec3 *values)
{
    const size_t given = sv_sheet_first_vertex_count(sheet);
    SvVec3 *spread = g_new(SvVec3, sheet->mesh->vertex_count);
    memcpy(spread, values, given * sizeof *values);
    for (size_t i = 0; i < sheet->births->len; i++) {
        const SvBirth *birth = &g_array_index(sheet->births, SvBirth, i);
        const SvVec3 on_edge = sv_vec3_mix(spread[birth->from], spread[birth->to], birth->fraction);
        spread[given + i] = sv_vec3_mix(on_edge, spread[birth->apex], birth->rise);
    }
    return spread;
}
