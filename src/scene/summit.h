/* Finds how far a scene's result reaches along an axis, even where that corner was made by a boolean. */
#pragma once

#include "base/progress.h"
#include "scene/ray.h"

/* The greatest `sign` * p[axis] over the result. The search starts from `inside`, a point of the result,
 * which should be near the answer; `bounds` holds the result. */
double sv_caster_summit(SvCaster *caster, SvBounds bounds, int axis, double sign, SvVec3 inside,
                        const SvProgress *progress);
