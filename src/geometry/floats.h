/* From the model's doubles to cglm's single-precision vectors and matrices, which are for drawing alone. */
#pragma once

#include "geometry/affine.h"
#include "geometry/surface/surface.h"

#include <cglm/struct.h>

static inline vec3s sv_vec3_to_floats(SvVec3 a)
{
    return (vec3s){{(float)a.x, (float)a.y, (float)a.z}};
}

static inline SvVec3 sv_vec3_from_floats(vec3s a)
{
    return sv_vec3(a.x, a.y, a.z);
}

static inline vec3s sv_normal_unpack_floats(SvPackedNormal packed)
{
    return sv_vec3_to_floats(sv_normal_unpack(packed));
}

static inline vec3s sv_floats_load(const float numbers[3])
{
    return (vec3s){{numbers[0], numbers[1], numbers[2]}};
}

/* cglm's matrices are stored by columns. */
static inline mat4s sv_affine_to_floats(const SvAffine *affine)
{
    mat4s matrix;
    for (int column = 0; column < 4; column++)
        matrix.col[column] = glms_vec4(sv_vec3_to_floats(sv_affine_column(affine, column)), column == 3);
    return matrix;
}
