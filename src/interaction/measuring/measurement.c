#include "interaction/measuring/measurement.h"

#define ALIGNED 2e-4 /* the sine of the angle that a mesh file's rounding may leave between parallels */

static bool is_plane(const SvLandmark *landmark)
{
    return landmark->kind == SV_LANDMARK_FACE;
}

static bool is_circle(const SvLandmark *landmark)
{
    return landmark->kind == SV_LANDMARK_CIRCLE;
}

static bool is_line(const SvLandmark *landmark)
{
    return landmark->kind == SV_LANDMARK_EDGE || is_circle(landmark);
}

/* From 0 for parallel to 90. NAN when one has no direction. */
static double degrees_between(const SvLandmark *a, const SvLandmark *b)
{
    if (!(is_plane(a) || is_line(a)) || !(is_plane(b) || is_line(b)))
        return NAN;
    double sine = sv_vec3_length(sv_vec3_cross(a->direction, b->direction));
    double cosine = fabs(sv_vec3_dot(a->direction, b->direction));
    sine = sine < ALIGNED ? 0 : sine;
    cosine = cosine < ALIGNED ? 0 : cosine;
    return (is_plane(a) == is_plane(b) ? atan2(sine, cosine) : atan2(cosine, sine)) * 180 / G_PI;
}

/* The point of a face's plane, or of a line, that is nearest to `point`. */
static SvVec3 foot_on(const SvLandmark *landmark, SvVec3 point)
{
    const double along = sv_vec3_dot(sv_vec3_sub(point, landmark->point), landmark->direction);
    return is_plane(landmark) ? sv_vec3_add_scaled(point, landmark->direction, -along)
                              : sv_vec3_add_scaled(landmark->point, landmark->direction, along);
}

/* A face is the better thing to measure from, then an edge, then an axis. */
static int rank(const SvLandmark *landmark)
{
    return is_plane(landmark) ? 3 : is_circle(landmark) ? 1 : is_line(landmark) ? 2 : 0;
}

SvMeasurement sv_measure(const SvLandmark *first, const SvLandmark *second)
{
    const double degrees = degrees_between(first, second);
    const SvLandmark *base = rank(first) > rank(second) ? first : second,
                     *other = base == first ? second : first;
    SvMeasurement measurement = {SV_SPAN_POINTS, first->point, second->point, NAN,
                                 degrees > 0 ? degrees : NAN};
    const bool squares_up =
        is_circle(base) ? degrees == 0 : rank(base) > 0 && (!(degrees > 0) || is_circle(other));
    if (!squares_up)
        return measurement;

    SvVec3 foot = foot_on(base, other->point), point = other->point;
    if (is_line(base) && is_circle(other) && degrees == 90) /* as seen along the axis */
        point = foot_on(other, foot);
    const double distance = sv_vec3_distance(foot, point);
    if (distance <= ALIGNED * sv_vec3_distance(first->point, second->point))
        return measurement; /* two points of one face, one edge or one axis */

    measurement.span = is_circle(base) ? SV_SPAN_CENTRES : SV_SPAN_SQUARE;
    measurement.from = base == first ? foot : point;
    measurement.to = base == first ? point : foot;
    if (is_circle(other) && (degrees == 0 || is_line(base)))
        measurement.gap = distance - first->radius - second->radius;
    if (!(measurement.gap >= 0))
        measurement.gap = NAN;
    return measurement;
}
