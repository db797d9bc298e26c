/* Smoothing that takes out creases and small bumps, and leaves the size of what they are on. */
#pragma once

#include "geometry/deform/deformation.h"

/* Sets the drift of a brush's vertices. The `strength`, from 0 to 1, sets how far the smoothing reaches, as a
 * share of the radius and however fine the triangles are. */
void sv_deformation_fair(SvDeformation *deformation, double strength);
