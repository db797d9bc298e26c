/* Laplacian smoothing under a brush. */
#pragma once

#include "geometry/deform/motion.h"

enum {
    SV_MAX_SMOOTHING_PASSES = 200
};

/* Adds to the drift of the motion's vertices, so that they end nearer the means of their neighbours. */
void sv_motion_smooth(SvMotion *motion, int passes);
