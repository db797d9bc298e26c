/* Laplacian smoothing under a brush. */
#pragma once

#include "geometry/deform/deformation.h"

enum {
    SV_MAX_SMOOTHING_PASSES = 200
};

/* Sets the drift of the deformation's vertices, so that they end nearer the means of their neighbours. */
void sv_deformation_smooth(SvDeformation *deformation, int passes);
