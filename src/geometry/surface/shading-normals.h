/* Normals for shading: smooth across shallow angles, sharp at creases. */
#pragma once

#include "geometry/surface/surface.h"

/* Three for each triangle, in the mesh's order. Free them with g_free(). */
SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh);

/* The same for a mesh that a step has moved, where only the crease angle makes a crease. With `before`, its
 * normals until then, a vertex stays as smooth as it was, whatever slivers it now has. Without it, the result
 * is part of the document format; see geometry/deform/deformed-mesh.h. */
SvPackedNormal *sv_mesh_deformed_normals(const SvMesh *mesh, const SvPackedNormal *before);

/* A shading normal once its surface has turned, given what the triangles alone make of it before and after.
 * Refinement leaves a curved surface in flat facets, which such a derived normal would show. So what the old
 * normal differed from it is carried over, less of it the further the surface turns. */
static inline SvPackedNormal sv_normal_carry(SvPackedNormal old, SvPackedNormal derived_before,
                                             SvPackedNormal derived_now)
{
    const SvVec3 before = sv_normal_unpack(derived_before), now = sv_normal_unpack(derived_now);
    const double cosine = MAX(0, sv_vec3_dot(before, now));
    const SvVec3 difference = sv_vec3_sub(sv_normal_unpack(old), before);
    return sv_normal_pack(sv_vec3_unit(sv_vec3_add_scaled(now, difference, cosine * cosine)));
}
