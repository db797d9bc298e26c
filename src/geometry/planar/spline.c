#include "geometry/planar/spline.h"

#include "geometry/planar/vec2.h"

enum {
    RELAXATIONS = 50 /* each at least halves the error */
};

/* De Boor's algorithm, in homogeneous coordinates. */
static SvVec2 spline_point(const SvSplineCurve *spline, size_t span, double t)
{
    const size_t degree = (size_t)spline->degree, first = span - degree;
    SvVec3 points[SV_MAX_SPLINE_DEGREE + 1];
    for (size_t i = 0; i <= degree; i++)
        points[i] = sv_vec3_scale(sv_vec3(spline->controls[first + i].x, spline->controls[first + i].y, 1),
                                  spline->weights ? spline->weights[first + i] : 1);
    for (size_t round = 1; round <= degree; round++)
        for (size_t i = degree; i >= round; i--) {
            const double low = spline->knots[first + i], high = spline->knots[span + 1 + i - round];
            points[i] = sv_vec3_mix(points[i - 1], points[i], (t - low) / (high - low));
        }
    return (SvVec2){points[degree].x / points[degree].z, points[degree].y / points[degree].z};
}

static bool is_valid(const SvSplineCurve *spline)
{
    if (spline->degree < 1 || spline->degree > SV_MAX_SPLINE_DEGREE ||
        spline->count <= (size_t)spline->degree)
        return false;
    for (size_t i = 0; i < spline->count + spline->degree; i++)
        if (spline->knots[i] > spline->knots[i + 1] ||
            (spline->weights && i < spline->count && spline->weights[i] <= 0))
            return false;
    return spline->knots[spline->degree] < spline->knots[spline->count];
}

bool sv_path_add_spline(SvPath *path, const SvSplineCurve *spline, double segments)
{
    if (!is_valid(spline))
        return false;
    const double steps = spline->degree == 1 ? 1 : segments;
    bool has_begun = false;
    for (size_t span = (size_t)spline->degree; span < spline->count; span++) {
        const double low = spline->knots[span], high = spline->knots[span + 1];
        if (low == high)
            continue;
        if (!has_begun)
            sv_path_move_to(path, spline_point(spline, span, low));
        has_begun = true;
        for (int i = 1; i <= steps && sv_path_reserve(path, 0); i++)
            sv_path_line_to(path, spline_point(spline, span, low + (high - low) * i / steps));
    }
    return true;
}

/* The tangent at point `i` that makes the curvature continuous there, given those of its neighbours. */
static SvVec2 relaxed_tangent(const SvVec2 *points, const SvVec2 *tangents, size_t count, size_t i,
                              bool closed)
{
    SvVec2 sum = {0, 0};
    double weights = 0;
    for (int side = -1; side <= 1; side += 2) {
        const size_t other = (i + count + side) % count;
        const SvVec2 chord = sv_vec2_scale(sv_vec2_sub(points[other], points[i]), side);
        const double length = sv_vec2_length(chord);
        if (length == 0 || (!closed && other != i + side))
            continue;
        const SvVec2 pull = sv_vec2_sub(sv_vec2_scale(chord, 3 / length), tangents[other]);
        sum = sv_vec2_add(sum, sv_vec2_scale(pull, 1 / length));
        weights += 2 / length;
    }
    return weights > 0 ? sv_vec2_scale(sum, 1 / weights) : sum;
}

void sv_path_add_spline_through(SvPath *path, const SvVec2 *points, size_t count,
                                const SvVec2 end_tangents[2], bool closed, double segments)
{
    if (count < 2)
        return;
    count -= closed && sv_vec2_equal(points[0], points[count - 1]);
    g_autofree SvVec2 *tangents = g_new0(SvVec2, count);
    for (size_t step = 0; step < RELAXATIONS * count; step++) {
        const size_t i = step % count;
        const double given = closed || (i > 0 && i + 1 < count) ? 0 : sv_vec2_length(end_tangents[i > 0]);
        tangents[i] = given > 0 ? sv_vec2_scale(end_tangents[i > 0], 1 / given)
                                : relaxed_tangent(points, tangents, count, i, closed);
    }
    sv_path_move_to(path, points[0]);
    for (size_t i = 0; i + !closed < count; i++) {
        const size_t next = (i + 1) % count;
        const double third = sv_vec2_distance(points[i], points[next]) / 3;
        sv_path_cubic_to(path, sv_vec2_add(points[i], sv_vec2_scale(tangents[i], third)),
                         sv_vec2_sub(points[next], sv_vec2_scale(tangents[next], third)), points[next],
                         segments);
    }
}
