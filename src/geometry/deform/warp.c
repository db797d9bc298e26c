#include "geometry/deform/warp.h"

#include "geometry/deform/flip.h"
#include "geometry/deform/refine.h"

#define SLICE_DEGREES 4.0

enum {
    FEWEST_SLICES = 16,
    MOST_SLICES = 256,
    CROSS_SLICES = 16, /* a flat face does not stay flat under a twist or a taper */
};

SvVec3 sv_warp_across(const SvWarp *warp, double degrees)
{
    SvVec3 across = {{0}};
    across.at[(warp->axis + 1) % 3] = sv_cos_degrees(degrees);
    across.at[(warp->axis + 2) % 3] = sv_sin_degrees(degrees);
    return across;
}

static SvVec3 twist(const SvWarp *warp, SvVec3 arm, double degrees)
{
    const SvVec3 first = sv_vec3_scale(sv_warp_across(warp, degrees), arm.at[(warp->axis + 1) % 3]);
    const SvVec3 second = sv_vec3_scale(sv_warp_across(warp, degrees + 90), arm.at[(warp->axis + 2) % 3]);
    return sv_vec3_sub(sv_vec3_add(first, second), arm);
}

/* The axis becomes an arc of the same length. `height` is measured from the start towards the end. */
static SvVec3 bend(const SvWarp *warp, SvVec3 arm, double height, double degrees)
{
    const SvVec3 inward = sv_warp_across(warp, warp->towards);
    const double length = fabs(warp->length), radius = length / (degrees * G_PI / 180);
    const double angle = degrees * fmin(1, height / length), beyond = fmax(0, height - length);
    const double sine = sv_sin_degrees(angle), cosine = sv_cos_degrees(angle),
                 half = sv_sin_degrees(angle / 2);
    const double fibre = radius - sv_vec3_dot(arm, inward);
    SvVec3 displacement = sv_vec3_scale(inward, 2 * fibre * half * half + beyond * sine);
    displacement.at[warp->axis] = copysign(1, warp->length) * (fibre * sine + beyond * cosine - height);
    return displacement;
}

SvVec3 sv_warp_displacement(const SvWarp *warp, SvVec3 point, double share)
{
    SvVec3 arm = sv_vec3_sub(point, warp->start);
    const double along = arm.at[warp->axis] / warp->length;
    const double amount = share * (warp->kind == SV_WARP_TAPER ? warp->amount - 1 : warp->amount);
    arm.at[warp->axis] = 0;
    if (!(along > 1e-12) || fabs(amount) < 1e-12)
        return sv_vec3(0, 0, 0);
    switch (warp->kind) {
    case SV_WARP_TWIST:
        return twist(warp, arm, amount * fmin(1, along));
    case SV_WARP_BEND:
        return bend(warp, arm, along * fabs(warp->length), amount);
    default:
        return sv_vec3_scale(arm, amount * fmin(1, along));
    }
}

/* A power of two, so that it seldom changes while the amount is dragged. */
static int slice_count(const SvWarp *warp)
{
    int count = FEWEST_SLICES;
    while (warp->kind != SV_WARP_TAPER && count < MOST_SLICES && count * SLICE_DEGREES < fabs(warp->amount))
        count *= 2;
    return count;
}

typedef struct {
    int axis;
    double low, space;
} Planes;

static double height_among(const SvPatchVertex *vertex, gconstpointer context)
{
    const Planes *planes = context;
    return (vertex->before.at[planes->axis] - planes->low) / planes->space;
}

void sv_warp_slice(SvPatch *patch, int axis, double low, double high, int count)
{
    if (high > low)
        sv_patch_slice(patch, count, height_among, &(Planes){axis, low, (high - low) / count});
}

SvPatch *sv_warp_cut(const SvWarp *warp, const SvDeformedMesh *deformed, bool refine)
{
    SvPatch *patch = sv_patch_cut_whole(deformed);
    if (!refine)
        return patch;

    const double start = warp->start.at[warp->axis], end = start + warp->length;
    sv_warp_slice(patch, warp->axis, fmin(start, end), fmax(start, end), slice_count(warp));
    if (warp->kind == SV_WARP_BEND)
        return patch;

    const SvBounds bounds = sv_mesh_bounds(deformed->mesh);
    for (int turns = 1; turns <= 2; turns++) {
        const int axis = (warp->axis + turns) % 3;
        sv_warp_slice(patch, axis, bounds.min.at[axis], bounds.max.at[axis], CROSS_SLICES);
    }
    sv_patch_flip(patch);
    return patch;
}

bool sv_warp_cuts_alike(const SvWarp *a, const SvWarp *b)
{
    return a->kind == b->kind && a->axis == b->axis && a->start.at[a->axis] == b->start.at[b->axis] &&
           a->length == b->length && slice_count(a) == slice_count(b);
}
