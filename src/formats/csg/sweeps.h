/* The meshes of linear_extrude and rotate_extrude, divided as OpenSCAD divides them. */
#pragma once

#include "formats/csg/conversion.h"

/* Between two heights. A straight extrusion of a flat boolean is the same boolean of extrusions. */
typedef struct {
    double bottom, height, error;
} SvSlab;

/* The heights of a linear_extrude. Returns whether it goes straight up, with no twist, scale or lean. */
bool sv_csg_slab(const SvCsgNode *node, SvSlab *slab);

/* Whether a linear_extrude of a convex shape is convex. */
bool sv_csg_extrusion_stays_convex(const SvCsgNode *node);

/* Each returns a new mesh, or NULL for nothing. */
SvMesh *sv_csg_linear_extrusion(SvConversion *conversion, const SvCsgNode *node);
SvMesh *sv_csg_revolution(SvConversion *conversion, const SvCsgNode *node);
