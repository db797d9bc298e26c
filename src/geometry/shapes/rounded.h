/* Boxes, prisms and cylinders whose edges are rounded or chamfered. They lie where the sharp ones of
 * primitives.h do, and their flat faces are in the same planes. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    /* The radius, or how far a chamfer sets each face back. It is positive; more than fits counts as the most
     * that does. */
    double size;
    bool chamfered;
    int sides; /* of a whole circle; an arc has at least one */
    bool upright, top, bottom;
} SvRounding;

SvMesh *sv_mesh_new_rounded_box(SvVec3 size, bool centred, const SvRounding *rounding);

/* `radius` reaches the corners of the sharp prism. Without upright edges, this is a cylinder too. */
SvMesh *sv_mesh_new_rounded_prism(double height, double radius, int sides, bool centred,
                                  const SvRounding *rounding);

/* At most so many triangles does a rounded solid with that many sides have. */
double sv_rounding_count_triangles(const SvRounding *rounding, int sides);
