/* Tells whether back faces can be culled. */
#pragma once

#include "base/progress.h"
#include "geometry/surface/surface.h"

/* Whether a closed manifold neither crosses nor touches itself, and each of its components faces outward. A
 * ray from outside then meets a front face first. In doubt, and when cancelled, it says no. */
bool sv_surface_test_simple(const SvSurface *surface, const SvProgress *progress);
