/* Where a brush would meet surface that is trimmed off. These look only at the triangles nearby, so they are
 * quick enough for each event of a gesture. Points and lengths are in the space of `surface`. */
#pragma once

#include "geometry/deform/deformed-mesh.h"
#include "scene/scene.h"

typedef struct {
    SvVec3 centre;
    double radius;
} SvBall;

bool sv_surface_crosses_itself_in(SvDeformedMesh *surface, SvBall ball);

/* `to_own` leads from the world to the space of `surface`. */
bool sv_surface_crosses_leaf_in(SvDeformedMesh *surface, const SvLeaf *leaf, const SvAffine *to_own,
                                SvBall ball);

/* Whether the winding number is negative there, as it is beyond a hole that was pushed through. */
bool sv_surface_is_inside_out_at(SvDeformedMesh *surface, SvVec3 point);
