#include "geometry/deform/smoothing.h"

/* A whole move to the mean would make the finest ripples swap sides and not fade. */
#define DAMPING 0.6

/* Over the triangles around a vertex, by area: a plain mean of neighbours would print the pattern of an
 * uneven refinement on the surface. */
static SvVec3 way_to_mean(const SvMesh *mesh, const SvStars *stars, uint32_t vertex)
{
    SvVec3 sum = {{0}};
    double total = 0;
    for (uint32_t i = stars->first[vertex]; i < stars->first[vertex + 1]; i++) {
        const SvVec3 a =
            sv_vec3_sub(mesh->vertices[sv_corner_vertex(mesh, stars->corners[i], 1)], mesh->vertices[vertex]);
        const SvVec3 b =
            sv_vec3_sub(mesh->vertices[sv_corner_vertex(mesh, stars->corners[i], 2)], mesh->vertices[vertex]);
        const double area = sv_vec3_length(sv_vec3_cross(a, b));
        sum = sv_vec3_add_scaled(sum, sv_vec3_add(a, b), area / 2);
        total += area;
    }
    return total > 0 ? sv_vec3_scale(sum, 1 / total) : sum;
}

void sv_deformation_smooth(SvDeformation *deformation, int passes)
{
    if (passes == 0)
        return;
    const SvPatch *patch = deformation->patch;
    g_autofree SvVec3 *start = sv_deformation_positions(deformation, 1);
    g_autoptr(SvMesh) mesh = sv_patch_mesh(patch, start);
    g_auto(SvStars) stars = sv_stars_find(mesh);
    g_autofree double *strengths = g_new(double, mesh->vertex_count);
    g_autofree SvVec3 *ways = g_new0(SvVec3, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        double weights[SV_BRUSH_SIDES];
        strengths[i] =
            DAMPING * sqrt(sv_brush_weights(&deformation->brush, sv_patch_vertex(patch, i), weights));
    }

    for (int pass = 0; pass < passes; pass++) {
        for (uint32_t i = 0; i < mesh->vertex_count; i++)
            if (strengths[i] > 0)
                ways[i] = way_to_mean(mesh, &stars, i);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->vertices[i] = sv_vec3_add_scaled(mesh->vertices[i], ways[i], strengths[i]);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        vertex->drift = sv_vec3_add(vertex->drift, sv_vec3_sub(mesh->vertices[i], start[i]));
    }
}
