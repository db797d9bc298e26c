#include "solid/solid.h"

#include "geometry/repair/manifold.h"
#include "scene/solid-mesh.h"

SvSolid *sv_solid_new(const SvScene *scene, const SvSolidParams *params, GError **error)
{
    const SvSolidParams given = params ? *params : (SvSolidParams){0};
    g_autoptr(SvSolidMesh) sampled =
        sv_solid_mesh_new(scene, &(SvSolidMeshParams){0, given.sections, given.progress}, error);
    if (!sampled)
        return NULL;
    const SvAffine shift = sv_affine_translation(sv_vec3_scale(given.origin, -1));
    sv_mesh_transform(sampled->mesh, &shift);

    SvSolid *solid = g_new(SvSolid, 1);
    solid->mesh =
        given.precision == SV_SOLID_SINGLE ? sv_mesh_new_manifold(sampled->mesh) : sv_mesh_ref(sampled->mesh);
    solid->sources = g_new0(SvSolidSource, solid->mesh->triangle_count);
    return solid;
}

void sv_solid_free(SvSolid *solid)
{
    sv_mesh_unref(solid->mesh);
    g_free(solid->sources);
    g_free(solid);
}
