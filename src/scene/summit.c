/* Climbs inside the material to a peak, then combs the plane just above that peak for a higher one. */
#include "scene/summit.h"

enum {
    CLIMBING_STEPS = 48,
    MOST_PEAKS = 12,
    COMB_RAYS = 1024,
};

#define GOLDEN_DEGREES 137.50776

typedef struct {
    SvCaster *caster;
    SvVec3 up, east, north;
    double height; /* the greatest that has been seen */
} Climb;

static SvVec3 level_direction(const Climb *climb, double degrees)
{
    return sv_vec3_add_scaled(sv_vec3_scale(climb->east, sv_cos_degrees(degrees)), climb->north,
                              sv_sin_degrees(degrees));
}

/* How far the material around `point` goes behind and ahead; zeros when the point is outside. */
static SvVec2 chord_through(Climb *climb, SvVec3 point, SvVec3 direction)
{
    size_t count;
    const SvBoundary *boundaries = sv_caster_boundaries(climb->caster, &(SvRay){point, direction}, &count);
    for (size_t i = 0; i + 1 < count; i++)
        if (boundaries[i].entering && boundaries[i].distance <= 0 && boundaries[i + 1].distance >= 0) {
            climb->height = fmax(climb->height, sv_vec3_dot(boundaries[i + 1].point, climb->up));
            return (SvVec2){boundaries[i].distance, boundaries[i + 1].distance};
        }
    return (SvVec2){0, 0};
}

static SvVec3 centre_on_level(Climb *climb, SvVec3 point, double degrees)
{
    for (int turn = 0; turn < 4; turn++) {
        const SvVec3 direction = level_direction(climb, degrees + 90 * turn);
        const SvVec2 chord = chord_through(climb, point, direction);
        point = sv_vec3_add_scaled(point, direction, (chord.x + chord.y) / 2);
    }
    return point;
}

/* Each step goes straight up or on along the way it came, whichever gains more: the second follows a slanting
 * wall or spike. */
static void climb_from(Climb *climb, SvVec3 point)
{
    SvVec3 before = point;
    for (int step = 0; step < CLIMBING_STEPS; step++) {
        point = centre_on_level(climb, point, GOLDEN_DEGREES * step);
        const SvVec3 onward = sv_vec3_unit(sv_vec3_sub(point, before));
        const double slope = sv_vec3_dot(onward, climb->up), rise = chord_through(climb, point, climb->up).y;
        const double run = slope > 0 ? chord_through(climb, point, onward).y : 0;
        before = point;
        point = run * slope > rise ? sv_vec3_add_scaled(point, onward, 0.6 * run)
                                   : sv_vec3_add_scaled(point, climb->up, 0.6 * rise);
    }
}

/* A point of the result at `height`, if a comb of rays finds one. */
static bool comb(const Climb *climb, SvBounds bounds, double height, double degrees, SvVec3 *inside)
{
    const SvVec3 along = level_direction(climb, degrees), across = level_direction(climb, degrees + 90);
    const SvVec3 centre = sv_bounds_centre(bounds);
    const SvVec3 middle = sv_vec3_add_scaled(centre, climb->up, height - sv_vec3_dot(centre, climb->up));
    const double width = sv_vec3_dot(sv_bounds_size(bounds), sv_vec3_abs(across));
    for (int i = 0; i < COMB_RAYS; i++) {
        const SvRay ray = {sv_vec3_add_scaled(middle, across, width * ((i + 0.5) / COMB_RAYS - 0.5)), along};
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(climb->caster, &ray, &count);
        if (count >= 2) {
            *inside = sv_vec3_mix(boundaries[0].point, boundaries[1].point, 0.5);
            return true;
        }
    }
    return false;
}

double sv_caster_summit(SvCaster *caster, SvBounds bounds, int axis, double sign, SvVec3 inside,
                        const SvProgress *progress)
{
    Climb climb = {.caster = caster, .height = sign * inside.at[axis]};
    climb.up.at[axis] = sign;
    climb.east.at[(axis + 1) % 3] = climb.north.at[(axis + 2) % 3] = 1;
    const double ceiling = sign > 0 ? bounds.max.at[axis] : -bounds.min.at[axis];
    const double hair = 1e-6 * sv_bounds_size(bounds).at[axis];
    for (int peak = 0; peak < MOST_PEAKS && !sv_progress_is_cancelled(progress); peak++) {
        climb_from(&climb, inside);
        const double above = climb.height + hair;
        if (above >= ceiling ||
            !(comb(&climb, bounds, above, 31, &inside) || comb(&climb, bounds, above, 121, &inside)))
            break;
    }
    return fmin(climb.height, ceiling);
}
