#include "geometry/deform/lock.h"

#include "geometry/deform/geodesic.h"
#include "geometry/stars.h"

/* The way that a vertex sets off is taken from this share of the step. */
#define FIRST_MOMENT 1e-3

/* A move with a smaller sine to the surface slides along it, and sweeps nothing. */
#define SLIDING_SINE 1e-6

void sv_patch_mark_trimmed(SvPatch *patch, double gap, SvSolidTest contains, gconstpointer solid)
{
    g_autoptr(SvMesh) mesh = sv_patch_mesh(patch);
    g_auto(SvStars) stars = sv_stars_find(mesh);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        /* A step off the vertex itself could come out on either side of a fold, so go from just inside the
         * largest triangle there. */
        SvVec3 normal = {{0}}, point = mesh->vertices[i];
        for (uint32_t k = stars.first[i]; k < stars.first[i + 1]; k++) {
            const SvVec3 candidate = sv_mesh_triangle_normal(mesh, stars.corners[k] / 3);
            if (sv_vec3_dot(candidate, candidate) <= sv_vec3_dot(normal, normal))
                continue;
            const SvVec3 far = sv_vec3_mix(mesh->vertices[sv_corner_vertex(mesh, stars.corners[k], 1)],
                                           mesh->vertices[sv_corner_vertex(mesh, stars.corners[k], 2)], 0.5);
            point = sv_vec3_mix(mesh->vertices[i], far, 0.02);
            normal = candidate;
        }
        const bool ahead = contains(sv_vec3_add_scaled(point, sv_vec3_unit(normal), gap), solid);
        const bool behind = contains(sv_vec3_add_scaled(point, sv_vec3_unit(normal), -gap), solid);
        sv_patch_vertex(patch, i)->trimmed = ahead != behind ? 0
                                             : ahead         ? SV_TRIMMED_INSIDE
                                                             : SV_TRIMMED_OUTSIDE;
    }
}

static bool is_forbidden(const SvPatch *patch, const SvMesh *mesh, const SvVec3 *positions, size_t facet)
{
    const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, facet));
    unsigned trimmed = 0, offended = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t vertex = mesh->triangles[facet].corner[k];
        const double sine =
            sv_vec3_dot(normal, sv_vec3_unit(sv_vec3_sub(positions[vertex], mesh->vertices[vertex])));
        trimmed |= sv_patch_vertex(patch, vertex)->trimmed;
        offended |= sine > SLIDING_SINE ? SV_TRIMMED_OUTSIDE : sine < -SLIDING_SINE ? SV_TRIMMED_INSIDE : 0;
    }
    return (trimmed & offended) != 0;
}

void sv_deformation_lock(SvDeformation *deformation, double fade, GArray *locked)
{
    const SvPatch *patch = deformation->patch;
    g_autoptr(SvMesh) mesh = sv_patch_mesh(patch);
    g_autofree SvVec3 *positions = g_new(SvVec3, mesh->vertex_count);
    sv_deformation_place(deformation, FIRST_MOMENT, positions);
    g_autofree double *distances = g_new(double, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        distances[i] = INFINITY;
    for (size_t facet = 0; facet < mesh->triangle_count; facet++)
        if (is_forbidden(patch, mesh, positions, facet))
            for (int k = 0; k < 3; k++) {
                const uint32_t vertex = mesh->triangles[facet].corner[k];
                distances[vertex] = 0;
                g_array_append_val(locked, mesh->vertices[vertex]);
            }

    sv_geodesic_spread(mesh, fade, distances);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const double share = fmin(1, distances[i] / fade);
        sv_patch_vertex(patch, i)->freedom = share * share * (3 - 2 * share);
    }
}

void sv_patch_list_trimmed(const SvPatch *patch, const SvBrush *brush, GArray *corners)
{
    for (size_t i = 0; i < patch->facets->len; i++) {
        SvVec3 positions[3];
        bool is_listed = false;
        for (int k = 0; k < 3; k++) {
            const SvPatchVertex *vertex =
                sv_patch_vertex(patch, sv_patch_facet(patch, i)->triangle.corner[k]);
            double weights[SV_BRUSH_SIDES];
            is_listed |= vertex->trimmed != 0 && sv_brush_weights(brush, vertex, weights) > 0;
            positions[k] = vertex->before;
        }
        if (is_listed)
            g_array_append_vals(corners, positions, 3);
    }
}
