#include "formats/openscad/rounding.h"

enum {
    PRINTED_DIGITS = 6
};

/* Noise of double arithmetic, relative to a column's length. */
#define NOISE 1e-13

static double half_unit(double number, uint32_t digits)
{
    if (!isnormal(number))
        return 0;
    return 0.5 * pow(10, floor(log10(fabs(number))) + 1 - MAX(digits, PRINTED_DIGITS));
}

static bool is_multiple(double number, double step)
{
    return fmod(number, step) == 0;
}

bool sv_csg_looks_rounded(const SvCsgValue *value)
{
    for (size_t i = 0; i < sv_csg_length(value); i++)
        if (sv_csg_looks_rounded(&value->items[i]))
            return true;
    return value->type == SV_CSG_NUMBER && value->digits >= 5 &&
           (value->digits > 5 || !is_multiple(value->number, 0.25));
}

double sv_csg_rounding(const SvCsgValue *number, bool beside_rounded)
{
    if (number->type != SV_CSG_NUMBER || number->digits < 3)
        return 0;
    /* One rounded number in a hundred is left with four digits. Below 100, doubting them costs little. */
    const double value = number->number;
    const bool doubted = sv_csg_looks_rounded(number) || (beside_rounded && !is_multiple(value, 1)) ||
                         (number->digits == 4 && fabs(value) < 100 && !is_multiple(value, 0.125));
    return doubted ? half_unit(value, number->digits) : 0;
}

SvVec3 sv_csg_points_rounding(const SvCsgValue *points)
{
    const bool rounded = sv_csg_looks_rounded(points);
    SvVec3 error = {0};
    for (size_t i = 0; i < sv_csg_length(points); i++)
        for (int axis = 0; axis < 3; axis++)
            error.at[axis] =
                fmax(error.at[axis], sv_csg_rounding(sv_csg_item(&points->items[i], axis), rounded));
    return error;
}

static double degrees_of(double y, double x)
{
    const double degrees = atan2(y, x) * 180 / G_PI;
    return degrees <= -180 + 1e-9 ? 180 : degrees + 0.0;
}

static double turning(SvVec3 degrees)
{
    return fabs(degrees.x) + fabs(degrees.y) + fabs(degrees.z);
}

/* Of the two sets of angles that give a rotation, the smaller. */
static SvVec3 angles_of(SvVec3 x, SvVec3 y, SvVec3 z)
{
    const double level = hypot(x.x, x.y);
    if (level < 1e-12)
        return sv_vec3(0, degrees_of(-x.z, 0), degrees_of(-y.x, y.y));
    const SvVec3 upright = sv_vec3(degrees_of(y.z, z.z), degrees_of(-x.z, level), degrees_of(x.y, x.x));
    const SvVec3 tipped = sv_vec3(degrees_of(-y.z, -z.z), degrees_of(-x.z, -level), degrees_of(-x.y, -x.x));
    return turning(tipped) < turning(upright) ? tipped : upright;
}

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
    placement.rotation = angles_of(axes[0], axes[1], axes[2]);
    return placement;
}

static SvVec3 round_to(SvVec3 v, double parts)
{
    for (int axis = 0; axis < 3; axis++)
        v.at[axis] = round(v.at[axis] * parts) / parts + 0.0;
    return v;
}

static bool is_translation(const SvAffine *map)
{
    SvAffine linear = *map;
    for (int row = 0; row < 3; row++)
        linear.m[row][3] = 0;
    return sv_affine_is_identity(&linear);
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

bool sv_csg_restore_map(const SvCsgValue *rows, SvRoundedMap *restored)
{
    bool rounded[2] = {false, false}; /* the linear part, and the translation */
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            rounded[column == 3] |= sv_csg_looks_rounded(sv_csg_item(sv_csg_item(rows, row), column));

    SvAffine half_units;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) {
            const SvCsgValue *entry = sv_csg_item(sv_csg_item(rows, row), column);
            const double number = sv_csg_number(entry, row == column);
            if (!isfinite(number))
                return false;
            restored->map.m[row][column] = number + 0.0;
            restored->error.m[row][column] = sv_csg_rounding(entry, rounded[column == 3]);
            half_units.m[row][column] = half_unit(number, entry->type == SV_CSG_NUMBER ? entry->digits : 0);
        }
    if (!is_translation(&restored->map))
        restore_linear_part(restored, &half_units);
    return true;
}

SvRoundedMap sv_csg_resizing(const SvCsgNode *node, SvBounds bounds, SvVec3 error, int axes)
{
    const SvCsgValue *sizes = sv_csg_main_argument(node, "newsize");
    SvRoundedMap scaling = {.map = sv_affine_identity()};
    int largest = 0;
    for (int axis = 0; axis < axes; axis++) {
        const SvCsgValue *size = sv_csg_component(sizes, axis);
        const double extent = sv_bounds_size(bounds).at[axis], factor = size->number / extent;
        if (!(size->number > 0 && extent > 0))
            continue;
        scaling.map.m[axis][axis] = factor;
        scaling.error.m[axis][axis] = (sv_csg_rounding(size, false) + 2 * error.at[axis] * factor) / extent;
        if (size->number > sv_csg_component(sizes, largest)->number)
            largest = axis;
    }
    for (int axis = 0; axis < axes; axis++)
        if (sv_csg_component(sizes, axis)->number <= 0 &&
            sv_csg_is_true(sv_csg_item(sv_csg_argument(node, "auto"), axis))) {
            scaling.map.m[axis][axis] = scaling.map.m[largest][largest];
            scaling.error.m[axis][axis] = scaling.error.m[largest][largest];
        }
    return scaling;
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
    return offset * far_end < 0 && 2 * fabs(offset) <= half_unit(far_end, 0) ? 1.5 * fabs(offset) : 0;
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
    if (is_translation(transform))
        return;
    const SvPlacement raw = decompose(transform);
    const SvPlacement tidy = {node->placement.translation, without_noise(raw.rotation, NOISE),
                              without_noise(raw.scale, 1e-14)};
    if (reproduces(&tidy, transform, &(SvAffine){0}, 10 * NOISE)) {
        node->placement = tidy;
        return;
    }
    node->matrix = *transform;
    for (int row = 0; row < 3; row++)
        node->matrix.m[row][3] = 0;
}
