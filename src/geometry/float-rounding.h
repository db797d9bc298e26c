/* For meshes whose coordinates must all be floats. */
#pragma once

#include "geometry/vector.h"

/* Negative zero becomes zero, so that equal positions have equal bytes. */
static inline SvVec3 sv_vec3_round_to_floats(SvVec3 a)
{
    return sv_vec3((float)a.x + 0.0F, (float)a.y + 0.0F, (float)a.z + 0.0F);
}
