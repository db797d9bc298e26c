#include "formats/csg/rounded-map.h"

/* Noise of double arithmetic, relative to a column's length. */
#define NOISE 1e-13

/* The placement that gives the map, if any does. A mirror goes to the axis that leaves the least to turn. */
static SvPlacement decompose(const SvAffine *map)
{
    SvPlacement placement = {.translation = sv_affine_column(map, 3)};
    SvVec3 axes[3];
    int most_reversed = 0;
    for (int i = 0; i < 3; i++) {
        placement.scale.at[i] = sv_vec3_length(sv_affine_column(map, i));
        axes[i] = sv_vec3_unit(sv_affine_column(map, i));
        if (axes[i].at[i] < axes[most_reversed].at[most_reversed])
            most_reversed = i;
    }
    if (sv_affine_determinant(map) < 0) {
        placement.scale.at[most_reversed] *= -1;
        axes[most_reversed] = sv_vec3_scale(axes[most_reversed], -1);
    }
    placement.rotation = sv_rotation_degrees(axes);
    return placement;
}

static SvVec3 round_to(SvVec3 v, double parts)
{
    for (int axis = 0; axis < 3; axis++)
        v.at[axis] = round(v.at[axis] * parts) / parts + 0.0;
    return v;
}

/* Whether each entry is within its `allowance`, plus `slack` times the length of its column. */
static bool reproduces(const SvPlacement *placement, const SvAffine *map, const SvAffine *allowance,
                       double slack)
{
    const SvAffine made = sv_placement_to_affine(placement);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            if (!(fabs(made.m[row][column] - map->m[row][column]) <=
                  allowance->m[row][column] + slack * fabs(placement->scale.at[column])))
                return false;
    return true;
}

/* Replaces a printed rotation by a true one, which a chain of others can be folded into. */
static void restore_linear_part(SvRoundedMap *rounded, const SvAffine *half_units)
{
    const SvPlacement raw = decompose(&rounded->map);
    const SvVec3 angles = round_to(raw.rotation, 20), scale = round_to(raw.scale, 1000);
    const struct {
        SvPlacement placement;
        double slack;
    } guesses[] = {
        {{raw.translation, angles, scale}, NOISE},
        {{raw.translation, angles, raw.scale}, 1e-6},
        {{raw.translation, raw.rotation, scale}, 2e-6},
        {raw, 1e-5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(guesses); i++) {
        if (!reproduces(&guesses[i].placement, &rounded->map, half_units, guesses[i].slack))
            continue;
        const SvAffine made = sv_placement_to_affine(&guesses[i].placement);
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 3; column++) {
                double *error = &rounded->error.m[row][column];
                *error = i == 0 ? 0 : *error + fabs(made.m[row][column] - rounded->map.m[row][column]);
            }
        rounded->map = made;
        return;
    }
}

bool sv_csg_read_map(const SvCsgValue *rows, bool exact, SvRoundedMap *restored)
{
    *restored = (SvRoundedMap){0};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            restored->map.m[row][column] =
                sv_csg_number(sv_csg_item(sv_csg_item(rows, row), column), row == column) + 0.0;
            if (!isfinite(restored->map.m[row][column]))
                return false;
        }
    if (exact)
        return true;

    bool rounded[2] = {false, false}; /* the linear part, and the translation */
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            rounded[column == 3] |= sv_csg_looks_rounded(sv_csg_item(sv_csg_item(rows, row), column));

    SvAffine half_units;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            const SvCsgValue *entry = sv_csg_item(sv_csg_item(rows, row), column);
            restored->error.m[row][column] = sv_csg_rounding(entry, rounded[column == 3]);
            half_units.m[row][column] = sv_csg_half_unit(restored->map.m[row][column],
                                                         entry->type == SV_CSG_NUMBER ? entry->digits : 0);
        }
    if (!sv_affine_is_translation(&restored->map))
        restore_linear_part(restored, &half_units);
    return true;
}

SvRoundedMap sv_rounded_map_flatten(const SvRoundedMap *rounded)
{
    SvRoundedMap flat = {.map = sv_affine_identity()};
    static const int kept_columns[] = {0, 1, 3};
    for (int row = 0; row < 2; row++)
        for (size_t i = 0; i < G_N_ELEMENTS(kept_columns); i++) {
            flat.map.m[row][kept_columns[i]] = rounded->map.m[row][kept_columns[i]];
            flat.error.m[row][kept_columns[i]] = rounded->error.m[row][kept_columns[i]];
        }
    return flat;
}

/* People push a cutter out by a hair and make it two hairs longer. If the length is too large to show that in
 * six digits, the hair alone is printed, and would pull the far end of the cutter inside. */
static double lost_overshoot(double offset, double low, double high)
{
    const double far_end = high > -low ? high : low;
    return offset * far_end < 0 && 2 * fabs(offset) <= sv_csg_half_unit(far_end, 0) ? 1.5 * fabs(offset) : 0;
}

SvVec3 sv_rounded_map_error(const SvRoundedMap *rounded, SvBounds bounds, SvVec3 error)
{
    error = sv_affine_extent(&rounded->map, error);
    if (sv_bounds_is_empty(bounds))
        return error;
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max));
    const SvBounds moved = sv_affine_bounds(&rounded->map, bounds);
    error = sv_vec3_add(error, sv_affine_point(&rounded->error, reach));
    for (int axis = 0; axis < 3; axis++) {
        const double offset = rounded->map.m[axis][3];
        error.at[axis] += lost_overshoot(offset, moved.min.at[axis] - offset, moved.max.at[axis] - offset);
    }
    return error;
}

/* Takes the noise of arithmetic off sums such as 0.1 + 0.2. */
static SvVec3 without_noise(SvVec3 v, double noise)
{
    const SvVec3 round = round_to(v, 1e8);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(round.at[axis] - v.at[axis]) <= noise * fmax(1, fabs(v.at[axis])))
            v.at[axis] = round.at[axis];
    return v;
}

void sv_csg_place(SvNode *node, const SvAffine *transform)
{
    node->placement.translation = without_noise(sv_affine_column(transform, 3), 1e-14);
    if (sv_affine_is_translation(transform))
        return;
    const SvPlacement raw = decompose(transform);
    const SvPlacement tidy = {node->placement.translation, without_noise(raw.rotation, NOISE),
                              without_noise(raw.scale, 1e-14)};
    if (reproduces(&tidy, transform, &(SvAffine){0}, 10 * NOISE)) {
        node->placement = tidy;
        return;
    }
    node->matrix = sv_affine_linear_part(transform);
}
