#include "geometry/deform/pose.h"

#include "geometry/surface/shading-normals.h"

/* Marks the vertices of the facets that refinement made, in this step or an earlier one. */
static bool *find_refined(const SvPatch *patch, const SvMesh *mesh)
{
    g_autofree bool *is_added = g_new(bool, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        is_added[i] = sv_patch_vertex(patch, i)->id >= patch->first_added_id;
    bool *is_refined = g_new0(bool, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = sv_triangle_is_marked(mesh->triangles[i], is_added) ? 0 : 3; k < 3; k++)
            is_refined[mesh->triangles[i].corner[k]] = true;
    return is_refined;
}

/* The normals that the unmoved triangles alone would give, for each facet that has a marked vertex. `smooth`,
 * which may be NULL, loses the other facets too. */
static SvPackedNormal *derive_around(const bool *marks, SvMesh *unmoved, SvPackedNormal *smooth)
{
    size_t kept = 0;
    for (size_t i = 0; i < unmoved->triangle_count; i++) {
        unmoved->triangles[kept] = unmoved->triangles[i];
        if (smooth)
            memmove(&smooth[3 * kept], &smooth[3 * i], 3 * sizeof *smooth);
        kept += sv_triangle_is_marked(unmoved->triangles[i], marks);
    }
    unmoved->triangle_count = kept;
    return sv_mesh_deformed_normals(unmoved, smooth);
}

/* Whether a corner that stays where it is keeps its normal too. A brush fades out, and so do the moves of a
 * smooth surface's vertices. A warp starts at a plane, where it makes a kink, and a flat facet turns as a
 * whole. */
static bool fades_out(const SvDeformation *deformation, const SvPatchFacet *facet)
{
    const bool is_flat = facet->normals[0] == facet->normals[1] && facet->normals[1] == facet->normals[2];
    return deformation->brush.radius > 0 || (deformation->field != SV_FIELD_WARP && !is_flat);
}

/* Goes from the carried normal to the triangles' own, as far as the brush has worked on the vertex. */
static SvPackedNormal carry_less(const SvDeformation *deformation, uint32_t index, double fraction,
                                 SvPackedNormal carried, SvPackedNormal own)
{
    const SvPatchVertex *vertex = sv_patch_vertex(deformation->patch, index);
    double weights[SV_BRUSH_SIDES];
    const double share =
        fraction * (1 - vertex->mask) * sv_brush_weights(&deformation->brush, vertex, weights);
    return sv_normal_pack(sv_vec3_unit(sv_vec3_mix(sv_normal_unpack(carried), sv_normal_unpack(own), share)));
}

typedef struct {
    SvPackedNormal old, derived_before, derived_now, result;
} Carried;

/* Most corners of a vertex ask the same, so `last` holds the answer to the one before. */
static inline SvPackedNormal carry(const SvDeformation *deformation, double fraction, uint32_t vertex,
                                   Carried asked, Carried *last)
{
    if (asked.old != last->old || asked.derived_before != last->derived_before ||
        asked.derived_now != last->derived_now) {
        asked.result = sv_normal_carry(asked.old, asked.derived_before, asked.derived_now);
        if (deformation->erases_facets)
            asked.result = carry_less(deformation, vertex, fraction, asked.result, asked.derived_now);
        *last = asked;
    }
    return last->result;
}

static SvPackedNormal *list_normals(const SvPatch *patch)
{
    SvPackedNormal *normals = g_new(SvPackedNormal, 3 * (size_t)patch->facets->len);
    for (size_t i = 0; i < patch->facets->len; i++)
        memcpy(&normals[3 * i], sv_patch_facet(patch, i)->normals, 3 * sizeof *normals);
    return normals;
}

SvPose sv_pose_new(const SvDeformation *deformation, double fraction)
{
    const SvPatch *patch = deformation->patch;
    if (deformation->paints_mask)
        return (SvPose){sv_patch_mesh(patch), list_normals(patch)};
    g_autoptr(SvMesh) unmoved = sv_patch_mesh(patch);
    SvMesh *mesh = sv_mesh_copy(unmoved);
    sv_deformation_place(deformation, fraction, mesh->vertices);
    const bool stays_smooth = deformation->brush.radius > 0 && !patch->has_plain_normals; /* under a brush */
    g_autofree SvPackedNormal *smooth = stays_smooth ? list_normals(patch) : NULL;
    SvPackedNormal *normals = sv_mesh_deformed_normals(mesh, smooth);

    g_autofree bool *has_moved = g_new(bool, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        has_moved[i] = !sv_vec3_equal(mesh->vertices[i], unmoved->vertices[i]);
    g_autofree bool *is_refined = find_refined(patch, mesh);
    g_autofree SvPackedNormal *derived = derive_around(is_refined, unmoved, smooth);

    g_autofree Carried *carried = g_new0(Carried, mesh->vertex_count);
    const double crease_cosine = cos(SV_CREASE_DEGREES * G_PI / 180);
    for (size_t i = 0, next_derived = 0; i < mesh->triangle_count; i++) {
        const SvPatchFacet facet = *sv_patch_facet(patch, i);
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = facet.triangle.corner[k];
            const SvPackedNormal old = facet.normals[k],
                                 before = is_refined[vertex] ? derived[next_derived + k] : old;
            SvPackedNormal *normal = &normals[3 * i + k];
            if (!has_moved[vertex] && fades_out(deformation, &facet) &&
                sv_vec3_dot(sv_normal_unpack(before), sv_normal_unpack(*normal)) > crease_cosine)
                *normal = old;
            else if (old != before)
                *normal = carry(deformation, fraction, vertex, (Carried){old, before, *normal, 0},
                                &carried[vertex]);
        }
        next_derived += sv_triangle_is_marked(facet.triangle, is_refined) ? 3 : 0;
    }
    return (SvPose){mesh, normals};
}

void sv_pose_clear(SvPose *pose)
{
    g_clear_pointer(&pose->mesh, sv_mesh_unref);
    g_clear_pointer(&pose->normals, g_free);
}
