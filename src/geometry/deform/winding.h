/* The winding number of a closed surface about one point. */
#pragma once

#include "geometry/surface/surface.h"

/* The point is not on the surface. */
int sv_surface_winding(const SvSurface *surface, SvVec3 point);
