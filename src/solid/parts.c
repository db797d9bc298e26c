#include "solid/parts.h"

#include "base/error.h"
#include "base/progress-share.h"
#include "scene/colour-parts.h"

/* A half-space is a unit cube in its own space, of which only the top is real. */
#define BELOW_THE_TOP 0.999

bool sv_solid_is_endless(const SvSolid *solid, const SvScene *scene, SvVec3 origin)
{
    for (size_t i = 0; i < solid->mesh->triangle_count; i++) {
        const uint32_t leaf = solid->sources[i].leaf;
        SvAffine to_leaf;
        if (leaf == SV_NO_INDEX || !scene->leaves[leaf].half_space ||
            !sv_affine_invert(&scene->leaves[leaf].to_world, &to_leaf))
            continue;
        for (int k = 0; k < 3; k++) {
            const SvVec3 corner = solid->mesh->vertices[solid->mesh->triangles[i].corner[k]];
            if (sv_affine_point(&to_leaf, sv_vec3_add(corner, origin)).z < BELOW_THE_TOP)
                return true;
        }
    }
    return false;
}

const char *sv_solid_endless_warning(void)
{
    return _("A half-space gives the result no end, so only a part of it is taken. Intersect it with a box.");
}

static void clear_part(gpointer part)
{
    sv_mesh_unref(((SvSolidPart *)part)->mesh);
}

/* Where some triangles have colours of their own, gives the rest that of the material. */
static void colour_triangles(const SvSolid *solid, SvRgba material)
{
    SvMesh *mesh = solid->mesh;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t source = solid->sources[i].material;
        const SvRgba colour = source & SV_PAINT_MATERIAL ? source << 8 | (material & 255) : material;
        if (colour == material)
            continue;
        if (!mesh->colours)
            sv_mesh_set_colour(mesh, 0, mesh->triangle_count, material);
        sv_mesh_set_colour(mesh, i, 1, colour);
    }
}

GArray *sv_solid_parts_new(const SvScene *scene, const SvSolidParams *params, bool by_colour, GError **error)
{
    g_autoptr(GArray) colours = sv_scene_list_colours(scene);
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(SvSolidPart));
    g_array_set_clear_func(parts, clear_part);
    const size_t count = by_colour ? colours->len : MIN(colours->len, 1);
    for (size_t i = 0; i < count; i++) {
        const SvColour colour = g_array_index(colours, SvColour, i);
        SvProgressShare share;
        SvSolidParams own = *params;
        own.keeps_paint = by_colour;
        own.progress = sv_progress_share(&share, params->progress, i, count);
        g_autoptr(SvScene) part =
            count > 1 ? sv_scene_new_colour_part(scene, colour, error) : sv_scene_ref(scene);
        g_autoptr(SvSolid) solid = part ? sv_solid_new(part, &own, error) : NULL;
        if (!solid)
            return NULL;
        colour_triangles(solid, sv_colour_pack(colour));
        if (solid->mesh->triangle_count > 0)
            g_array_append_vals(parts,
                                &(SvSolidPart){sv_mesh_ref(solid->mesh), colour,
                                               sv_solid_is_endless(solid, part, params->origin)},
                                1);
    }
    return g_steal_pointer(&parts);
}
