#include "geometry/deform/sculpt/mask.h"

static bool has_mask(const SvDeformedMesh *deformed, uint32_t triangle)
{
    const uint32_t *corner = deformed->mesh->triangles[triangle].corner;
    return sv_deformed_mesh_mask(deformed, corner[0]) > 0 || sv_deformed_mesh_mask(deformed, corner[1]) > 0 ||
           sv_deformed_mesh_mask(deformed, corner[2]) > 0;
}

SvDeformation sv_deformation_invert_mask(const SvDeformedMesh *deformed)
{
    SvPatch *patch = sv_patch_cut_whole(deformed);
    for (size_t i = 0; i < patch->vertices->len; i++)
        sv_patch_vertex(patch, i)->mask = 1 - sv_patch_vertex(patch, i)->mask;
    return (SvDeformation){.patch = patch, .paints_mask = true};
}

SvDeformation sv_deformation_clear_mask(const SvDeformedMesh *deformed)
{
    g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < deformed->mesh->triangle_count; i++)
        if (has_mask(deformed, i))
            g_array_append_val(triangles, i);
    SvPatch *patch = sv_patch_cut(deformed, triangles);
    for (size_t i = 0; i < patch->vertices->len; i++)
        sv_patch_vertex(patch, i)->mask = 0;
    return (SvDeformation){.patch = patch, .paints_mask = true};
}

GArray *sv_masked_triangles(const SvDeformedMesh *deformed)
{
    const SvMesh *mesh = deformed->mesh;
    GArray *triangles = g_array_new(FALSE, FALSE, sizeof(SvMaskedTriangle));
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        if (!has_mask(deformed, i))
            continue;
        SvMaskedTriangle triangle;
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, triangle.corners);
        for (int k = 0; k < 3; k++)
            triangle.masks[k] = sv_deformed_mesh_mask(deformed, mesh->triangles[i].corner[k]);
        g_array_append_val(triangles, triangle);
    }
    return triangles;
}
