/* Packed normals, a vector of them at a time. */
#pragma once

#include "render/simd.h"

/* As sv_normal_unpack(). */
INLINE void sv_unpack_normals(Ints packed, Floats normal[3])
{
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        normal[axis] = to_floats((Ints)((Words)packed << (22 - 10 * axis)) >> 22) * (1.0F / 511);
}
