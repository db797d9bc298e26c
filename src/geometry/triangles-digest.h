/* Recognises equal geometry, whatever object holds it. */
#pragma once

#include "base/digest.h"
#include "geometry/mesh.h"

/* Of the triangles' corners, in their order. */
static inline SvDigest sv_triangles_digest(const SvVec3 *vertices, const SvTriangle *triangles, size_t count)
{
    SvDigest digest = sv_digest_start("triangles");
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            sv_digest_add_numbers(&digest, vertices[triangles[i].corner[k]].at, 3);
    return digest;
}
