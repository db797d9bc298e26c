#include "interaction/sculpting/stroke-path.h"

#include "interaction/step-site.h"

/* In radii. */
#define STRENGTH_PRECISION 1e-3

#define SPACING 0.3
#define LEAP 1.5

#define PRESSURE_PRECISION 0.01

enum {
    LEAP_POINTS = 3
};

bool sv_stroke_path_is_full(const SvStrokePath *path)
{
    return path->rests && path->rests->len + LEAP_POINTS > SV_MAX_STROKE_POINTS;
}

bool sv_stroke_path_wants(const SvStrokePath *path, SvVec3 point)
{
    return !path->rests ||
           (!sv_stroke_path_is_full(path) && sv_vec3_distance(point, path->last) >= SPACING * path->radius);
}

static double tidy_pressure(double pressure)
{
    return sv_round_to(CLAMP(pressure, 0, 1), PRESSURE_PRECISION);
}

static void append(const SvStrokePath *path, SvVec3 rest, double pressure)
{
    g_array_append_val(path->rests, rest);
    g_array_append_val(path->pressures, pressure);
}

void sv_stroke_path_add(SvStrokePath *path, SvVec3 point, SvVec3 rest, double pressure)
{
    if (!path->rests) {
        path->rests = g_array_new(FALSE, FALSE, sizeof(SvVec3));
        path->pressures = g_array_new(FALSE, FALSE, sizeof(double));
    } else if (sv_vec3_distance(point, path->last) > LEAP * path->radius) {
        append(path, g_array_index(path->rests, SvVec3, path->rests->len - 1), 0);
        append(path, rest, 0);
    }
    append(path, rest, tidy_pressure(pressure));
    path->last = point;
}

bool sv_stroke_path_press(SvStrokePath *path, double pressure)
{
    double *last = &g_array_index(path->pressures, double, path->pressures->len - 1);
    const double before = *last;
    *last = fmax(before, tidy_pressure(pressure));
    return *last > before;
}

SvStep sv_stroke_path_step(const SvStrokePath *path, const SvStep *settings, size_t first, size_t end)
{
    const double *pressures = &g_array_index(path->pressures, double, first);
    const size_t count = end - first;
    double sum = 0, touches = 0;
    for (size_t i = 0; i < count; i++) {
        sum += pressures[i];
        touches += pressures[i] > 0;
    }
    SvStep step = sv_step_copy(settings);
    step.stroke = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SvVec3)),
                                      &g_array_index(path->rests, SvVec3, first), count);
    if (step.kind != SV_STEP_STROKE)
        step.strength = sv_round_to(step.strength * sum / fmax(1, touches), STRENGTH_PRECISION);
    else if (sum < (double)count)
        step.pressures = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), pressures, count);
    return step;
}

void sv_stroke_path_clear(SvStrokePath *path)
{
    g_clear_pointer(&path->rests, g_array_unref);
    g_clear_pointer(&path->pressures, g_array_unref);
}
