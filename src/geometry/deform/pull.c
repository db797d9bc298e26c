#include "geometry/deform/pull.h"

/* An offset that points further back than this cosine is a push, whose arc starts inward. The arc of a pull
 * would grow without bound there. */
#define PUSH_COSINE (-0.9)
#define LEAST_SINE 1e-4

SvPull sv_pull_straight(SvVec3 offset)
{
    return (SvPull){.offset = offset};
}

SvPull sv_pull_curved(SvVec3 anchor, SvVec3 normal, SvVec3 offset)
{
    const SvVec3 chord = sv_vec3_unit(offset);
    const SvVec3 tangent = sv_vec3_scale(normal, sv_vec3_dot(normal, chord) < PUSH_COSINE ? -1 : 1);
    const SvVec3 across = sv_vec3_cross(tangent, chord);
    const double sine = sv_vec3_length(across);
    if (!(sine > LEAST_SINE))
        return sv_pull_straight(offset);
    const SvVec3 axis = sv_vec3_scale(across, 1 / sine);
    const double radius = sv_vec3_length(offset) / (2 * sine);
    return (SvPull){offset, sv_vec3_add_scaled(anchor, sv_vec3_cross(axis, tangent), radius), axis,
                    2 * atan2(sine, sv_vec3_dot(tangent, chord))};
}

double sv_pull_path_length(const SvPull *pull, double aside)
{
    const double chord = sv_vec3_length(pull->offset);
    return pull->radians == 0 ? chord : pull->radians * (chord / (2 * sin(pull->radians / 2)) + aside);
}

SvVec3 sv_pull_displacement(const SvPull *pull, SvVec3 point, double share)
{
    if (pull->radians == 0 || share == 0)
        return sv_vec3_scale(pull->offset, share);
    const double angle = pull->radians * share;
    const SvVec3 ahead = sv_vec3_cross(pull->axis, sv_vec3_sub(point, pull->pivot));
    return sv_vec3_add_scaled(sv_vec3_scale(ahead, sin(angle)), sv_vec3_cross(pull->axis, ahead),
                              1 - cos(angle));
}
