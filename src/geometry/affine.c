#include "geometry/affine.h"

static double within_turn(double degrees)
{
    return fabs(degrees) < 360 ? fabs(degrees) : fmod(fabs(degrees), 360);
}

double sv_sin_degrees(double degrees)
{
    double angle = within_turn(degrees), sign = degrees < 0 ? -1 : 1;
    if (angle >= 180) {
        angle -= 180;
        sign = -sign;
    }
    if (angle > 90)
        angle = 180 - angle;
    if (angle == 0)
        return 0;
    if (angle == 30 || angle == 90)
        return angle == 90 ? sign : sign / 2;
    return sign * (angle < 45 ? sin(angle * M_PI / 180) : cos((90 - angle) * M_PI / 180));
}

double sv_cos_degrees(double degrees)
{
    return sv_sin_degrees(90 - within_turn(degrees));
}

SvAffine sv_affine_identity(void)
{
    return sv_affine_scaling(sv_vec3(1, 1, 1));
}

SvAffine sv_affine_translation(SvVec3 offset)
{
    return (SvAffine){{{1, 0, 0, offset.x}, {0, 1, 0, offset.y}, {0, 0, 1, offset.z}}};
}

SvAffine sv_affine_scaling(SvVec3 factors)
{
    return (SvAffine){{{factors.x, 0, 0, 0}, {0, factors.y, 0, 0}, {0, 0, factors.z, 0}}};
}

SvAffine sv_affine_rotation(SvVec3 degrees)
{
    const double sx = sv_sin_degrees(degrees.x), cx = sv_cos_degrees(degrees.x);
    const double sy = sv_sin_degrees(degrees.y), cy = sv_cos_degrees(degrees.y);
    const double sz = sv_sin_degrees(degrees.z), cz = sv_cos_degrees(degrees.z);
    return (SvAffine){{{cy * cz, sx * sy * cz - cx * sz, cx * sy * cz + sx * sz, 0},
                       {cy * sz, sx * sy * sz + cx * cz, cx * sy * sz - sx * cz, 0},
                       {-sy, sx * cy, cx * cy, 0}}};
}

SvAffine sv_affine_rotation_about(SvVec3 axis, double degrees)
{
    const SvVec3 a = sv_vec3_unit(axis);
    const double s = sv_sin_degrees(degrees), c = sv_cos_degrees(degrees), k = 1 - c;
    return (SvAffine){{{k * a.x * a.x + c, k * a.x * a.y - s * a.z, k * a.x * a.z + s * a.y, 0},
                       {k * a.x * a.y + s * a.z, k * a.y * a.y + c, k * a.y * a.z - s * a.x, 0},
                       {k * a.x * a.z - s * a.y, k * a.y * a.z + s * a.x, k * a.z * a.z + c, 0}}};
}

SvAffine sv_affine_mirror(SvVec3 normal)
{
    const SvVec3 n = sv_vec3_unit(normal);
    SvAffine mirror = sv_affine_identity();
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            mirror.m[row][column] -= 2 * n.at[row] * n.at[column];
    return mirror;
}

SvAffine sv_affine_multiply(const SvAffine *outer, const SvAffine *inner)
{
    SvAffine product;
#pragma GCC unroll 3
    for (int row = 0; row < 3; row++) {
        const double *o = outer->m[row];
#pragma GCC unroll 4
        for (int column = 0; column < 4; column++)
            product.m[row][column] = o[0] * inner->m[0][column] + o[1] * inner->m[1][column] +
                                     o[2] * inner->m[2][column] + (column == 3 ? o[3] : -0.0);
    }
    return product;
}

double sv_affine_determinant(const SvAffine *affine)
{
    return sv_vec3_dot(sv_affine_column(affine, 0),
                       sv_vec3_cross(sv_affine_column(affine, 1), sv_affine_column(affine, 2)));
}

bool sv_affine_equal(const SvAffine *a, const SvAffine *b)
{
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (a->m[row][column] != b->m[row][column])
                return false;
    return true;
}

bool sv_affine_is_identity(const SvAffine *affine)
{
    const SvAffine identity = sv_affine_identity();
    return sv_affine_equal(affine, &identity);
}

bool sv_affine_is_translation(const SvAffine *affine)
{
    const SvAffine linear = sv_affine_linear_part(affine);
    return sv_affine_is_identity(&linear);
}

SvAffine sv_affine_linear_part(const SvAffine *affine)
{
    SvAffine linear = *affine;
    for (int row = 0; row < 3; row++)
        linear.m[row][3] = 0;
    return linear;
}

static double degrees_of(double sine, double cosine)
{
    const double degrees = atan2(sine, cosine) * 180 / M_PI;
    return degrees <= -180 + 1e-9 ? degrees + 360 : degrees + 0.0;
}

static double turning(SvVec3 degrees)
{
    return fabs(degrees.x) + fabs(degrees.y) + fabs(degrees.z);
}

SvVec3 sv_rotation_degrees(const SvVec3 columns[3])
{
    const SvVec3 x = columns[0], y = columns[1], z = columns[2];
    const double level = hypot(x.x, x.y);
    /* With X pointing straight up or down, the turns about X and Z are one and the same. */
    if (level < 1e-12)
        return sv_vec3(0, degrees_of(-x.z, 0), degrees_of(-y.x, y.y));
    const double sine = x.y * z.x - x.x * z.y, cosine = x.x * y.y - x.y * y.x; /* of the turn about X */
    const SvVec3 upright = sv_vec3(degrees_of(sine, cosine), degrees_of(-x.z, level), degrees_of(x.y, x.x));
    const SvVec3 tipped =
        sv_vec3(degrees_of(-sine, -cosine), degrees_of(-x.z, -level), degrees_of(-x.y, -x.x));
    return turning(tipped) < turning(upright) ? tipped : upright;
}

bool sv_affine_invert(const SvAffine *affine, SvAffine *inverse)
{
    const double determinant = sv_affine_determinant(affine);
    const SvVec3 offset = sv_affine_column(affine, 3);
    if (!isnormal(determinant) || !sv_vec3_is_finite(offset))
        return false;

    SvAffine result;
    for (int row = 0; row < 3; row++) {
        const SvVec3 cofactors =
            sv_vec3_cross(sv_affine_column(affine, (row + 1) % 3), sv_affine_column(affine, (row + 2) % 3));
        const SvVec3 r = sv_vec3_scale(cofactors, 1 / determinant);
        for (int column = 0; column < 3; column++)
            result.m[row][column] = r.at[column];
        result.m[row][3] = -sv_vec3_dot(r, offset);
    }
    *inverse = result;
    return true;
}

SvVec3 sv_affine_extent(const SvAffine *affine, SvVec3 extent)
{
    SvVec3 image;
    for (int row = 0; row < 3; row++) {
        const double *m = affine->m[row];
        image.at[row] = fabs(m[0]) * extent.x + fabs(m[1]) * extent.y + fabs(m[2]) * extent.z;
    }
    return image;
}

SvBounds sv_affine_bounds(const SvAffine *affine, SvBounds bounds)
{
    if (sv_bounds_is_empty(bounds))
        return sv_bounds_empty();
    const SvVec3 centre = sv_affine_point(affine, sv_bounds_centre(bounds));
    return sv_bounds_grow((SvBounds){centre, centre},
                          sv_affine_extent(affine, sv_vec3_scale(sv_bounds_size(bounds), 0.5)));
}
