/* The mask: for each vertex, the share of every move that it does not make. geometry/deform/sculpt/stroke.h
 * paints it. */
#pragma once

#include "geometry/deform/deformation.h"

/* Neither moves anything. */
SvDeformation sv_deformation_invert_mask(const SvDeformedMesh *deformed);
SvDeformation sv_deformation_clear_mask(const SvDeformedMesh *deformed);

/* The triangles that have any mask, for showing it. */
typedef struct {
    SvVec3 corners[3];
    float masks[3];
} SvMaskedTriangle;

GArray *sv_masked_triangles(const SvDeformedMesh *deformed);
