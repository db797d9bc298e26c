/* Each pass carries on some of the move before it, with the gains that turn diffusion into a box filter. So
 * the distance that is smoothed over grows with their number, and not with its square root. */
#include "geometry/deform/smoothing.h"

#include "geometry/stars.h"

/* A whole move to the mean would make the finest ripples swap sides and not fade. */
#define DAMPING 0.6

/* For each entry of the stars, the share of the way to its triangle's far side that its vertex goes in a
 * pass. Triangles count by area: a plain mean would print the pattern of an uneven refinement on the surface.
 */
static double *find_shares(const SvDeformation *deformation, const SvMesh *mesh, const SvStars *stars)
{
    double *shares = g_new(double, 3 * mesh->triangle_count);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        double weights[SV_BRUSH_SIDES], area = 0;
        const double weight =
            sv_brush_weights(&deformation->brush, sv_patch_vertex(deformation->patch, vertex), weights);
        for (uint32_t i = stars->first[vertex]; i < stars->first[vertex + 1]; i++)
            area += shares[i] = sv_vec3_length(sv_mesh_triangle_normal(mesh, stars->corners[i] / 3));
        for (uint32_t i = stars->first[vertex]; i < stars->first[vertex + 1] && area > 0; i++)
            shares[i] *= DAMPING * weight / area;
    }
    return shares;
}

static SvVec3 diffusion_at(const SvMesh *mesh, const SvStars *stars, const double *shares, size_t vertex)
{
    SvVec3 way = {{0}};
    for (uint32_t i = stars->first[vertex]; i < stars->first[vertex + 1]; i++) {
        const SvVec3 far = sv_vec3_mix(mesh->vertices[sv_corner_vertex(mesh, stars->corners[i], 1)],
                                       mesh->vertices[sv_corner_vertex(mesh, stars->corners[i], 2)], 0.5);
        way = sv_vec3_add_scaled(way, sv_vec3_sub(far, mesh->vertices[vertex]), shares[i]);
    }
    return way;
}

void sv_deformation_smooth(SvDeformation *deformation, int passes)
{
    if (passes == 0)
        return;
    g_autoptr(SvMesh) mesh = sv_patch_mesh(deformation->patch);
    sv_deformation_place(deformation, 1, mesh->vertices);
    g_autofree SvVec3 *start = g_memdup2(mesh->vertices, mesh->vertex_count * sizeof *start);
    g_auto(SvStars) stars = sv_stars_find(mesh);
    g_autofree double *shares = find_shares(deformation, mesh, &stars);
    g_autofree SvVec3 *moves = g_new0(SvVec3, mesh->vertex_count);
    for (int pass = 0; pass < passes; pass++) {
        const double gain = (4.0 * pass + 2) / (2 * pass + 3);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            moves[i] = sv_vec3_add_scaled(sv_vec3_scale(moves[i], gain - 1),
                                          diffusion_at(mesh, &stars, shares, i), gain);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->vertices[i] = sv_vec3_add(mesh->vertices[i], moves[i]);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        sv_patch_vertex(deformation->patch, i)->drift = sv_vec3_sub(mesh->vertices[i], start[i]);
}
