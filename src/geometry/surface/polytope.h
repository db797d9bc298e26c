/* A convex mesh as the intersection of half-spaces. A ray meets it in one interval, found with no edges. */
#pragma once

#include "geometry/surface/surface.h"

typedef struct {
    SvVec3 normal;     /* unit, outward */
    double offset;     /* inside is normal . p <= offset, with p measured from the centre of the bounds */
    uint32_t triangle; /* one of the surface's triangles in this face */
    uint32_t first_listed, triangle_count; /* all of them, in SvPolytope.triangles */
    bool flat;                             /* the shading normal is `normal` throughout */
    float shading[3][4]; /* otherwise, an affine map from p to the shading normal, not of unit length */
} SvPolytopeFace;

enum {
    SV_POLYTOPE_PADDING = 16
};

struct SvPolytope {
    size_t face_count;

    /* The faces' normal x, y, z and offset again, an array each, for vector code. */
    const double *columns[4];

    /* Likewise, a sphere around each face: x, y and z of its centre, which is in the face, and its radius. Up
     * to SV_POLYTOPE_PADDING numbers past the end may be read. */
    const float *spheres[4];

    const uint32_t *triangles; /* of the surface, face by face */

    SvPolytopeFace faces[];
};

/* NULL unless the surface is the outward boundary of one convex solid, with at most a few thousand faces.
 * Free it with g_free(). */
SvPolytope *sv_polytope_new(const SvSurface *surface);
