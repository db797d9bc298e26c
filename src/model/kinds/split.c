#include "model/kinds/split.h"

#include "base/error.h"
#include "geometry/plane.h"

const SvFieldChoice sv_halves_choices[] = {
    [SV_HALVES_BOTH] = {"both", N_("Both Halves")},
    [SV_HALVES_LOWER] = {"lower", N_("Lower Half")},
    [SV_HALVES_UPPER] = {"upper", N_("Upper Half")},
    {0},
};

static bool is_upper(const SvShape *shape, int index)
{
    return index > 0 || shape->split.keep == SV_HALVES_UPPER;
}

bool sv_split_has_upper_half(const SvShape *shape)
{
    return shape->split.keep != SV_HALVES_LOWER;
}

int sv_split_copy_count(const SvShape *shape)
{
    return shape->split.keep == SV_HALVES_BOTH ? 2 : 1;
}

SvAffine sv_split_copy_transform(const SvShape *shape, int index)
{
    if (!is_upper(shape, index))
        return sv_affine_identity();
    const SvAffine turn = sv_affine_rotation(shape->split.turn), shift = sv_affine_translation(shape->step);
    return sv_affine_multiply(&shift, &turn);
}

SvAffine sv_split_copy_clip(const SvShape *shape, int index)
{
    const SvVec3 normal = sv_vec3_unit(shape->axis);
    const SvVec3 z = sv_vec3_scale(normal, is_upper(shape, index) ? -1 : 1);
    const SvVec3 x = sv_vec3_perpendicular(z), y = sv_vec3_cross(z, x);
    SvAffine clip;
    for (int row = 0; row < 3; row++) {
        clip.m[row][0] = x.at[row];
        clip.m[row][1] = y.at[row];
        clip.m[row][2] = z.at[row];
        clip.m[row][3] = normal.at[row] * shape->split.distance;
    }
    return clip;
}
