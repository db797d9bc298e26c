/* An orbit is a cubic Hermite spline in time, over coordinates in which a straight line is a good camera
 * move: the target, the eye's bearing from it, and the logarithms of the range and of the picture's height,
 * so that a zoom keeps its apparent pace.
 *
 * The velocity at a key is the harmonic mean of those of the ways on either side, or zero where they oppose
 * each other (van Leer's limiter, which Fritsch and Butland use for monotone interpolation). So nothing
 * overshoots: the camera stands still between equal keys, and is never carried over a pole. */
#include "model/camera-path.h"

#include <string.h>

/* A swing within this many degrees of a half turn has no shorter way. */
#define HALF_TURN_SLACK 1e-6

/* Straight above the target, a viewpoint cannot say which way it faces. */
#define STEEPEST_DEGREES 89.999

/* Keeps the eye at a finite distance as the view becomes orthographic. */
#define LEAST_PERSPECTIVE 1e-3

enum {
    TARGET_X,
    TARGET_Y,
    TARGET_Z,
    AROUND,
    UPWARD,
    LOG_RANGE,
    LOG_HEIGHT,
    PERSPECTIVE, /* 1, or 0 when orthographic. In between, the eye draws back and the lens narrows to match */
    COORDINATE_COUNT,
};

/* A place of the camera, or a velocity. */
typedef struct {
    double at[COORDINATE_COUNT];
} Coordinates;

SvViewpoint sv_viewpoint_from_values(const double values[SV_KEY_VALUES])
{
    return (SvViewpoint){sv_vec3(values[0], values[1], values[2]), sv_vec3(values[3], values[4], values[5]),
                         values[6], values[7]};
}

void sv_viewpoint_to_values(const SvViewpoint *viewpoint, double values[SV_KEY_VALUES])
{
    memcpy(values, viewpoint->eye.at, sizeof(SvVec3));
    memcpy(values + 3, viewpoint->target.at, sizeof(SvVec3));
    values[6] = viewpoint->fov;
    values[7] = viewpoint->ortho_height;
}

static Coordinates place_of(const SvKey *key)
{
    const SvViewpoint viewpoint = sv_viewpoint_from_values(key->values);
    const SvBearing bearing = sv_viewpoint_bearing(&viewpoint);
    return (Coordinates){{
        [TARGET_X] = viewpoint.target.x,
        [TARGET_Y] = viewpoint.target.y,
        [TARGET_Z] = viewpoint.target.z,
        [AROUND] = bearing.around,
        [UPWARD] = bearing.upward,
        [LOG_RANGE] = log(sv_viewpoint_range(&viewpoint)),
        [LOG_HEIGHT] = log(sv_viewpoint_height(&viewpoint)),
        [PERSPECTIVE] = viewpoint.ortho_height == 0,
    }};
}

/* An orthographic view keeps `fov`, for when it is switched back. */
static SvViewpoint viewpoint_at(const Coordinates *place, double fov)
{
    const double *at = place->at, height = exp(at[LOG_HEIGHT]);
    double range = exp(at[LOG_RANGE]);
    SvViewpoint viewpoint = {.target = sv_vec3(at[TARGET_X], at[TARGET_Y], at[TARGET_Z]), .fov = fov};
    if (at[PERSPECTIVE] > 0) {
        range /= fmax(at[PERSPECTIVE], LEAST_PERSPECTIVE);
        viewpoint.fov = atan(height / (2 * range)) * 360 / G_PI;
    } else {
        viewpoint.ortho_height = height;
    }
    const double steepest = at[AROUND] == 0 ? 90 : STEEPEST_DEGREES;
    const SvBearing bearing = {at[AROUND], CLAMP(at[UPWARD], -steepest, steepest)};
    viewpoint.eye = sv_vec3_add_scaled(viewpoint.target, sv_bearing_direction(bearing), range);
    return viewpoint;
}

/* A way is named by the key that it leads to. */
static bool is_orbit(const SvTrack *track, size_t way)
{
    return way > 0 && way < track->key_count && track->keys[way].path == SV_PATH_ORBIT;
}

static double shorter_swing(const SvTrack *track, size_t way)
{
    return remainder(place_of(&track->keys[way]).at[AROUND] - place_of(&track->keys[way - 1]).at[AROUND],
                     360);
}

static bool is_half_turn(double degrees)
{
    return fabs(degrees) > 180 - HALF_TURN_SLACK;
}

/* In degrees. A half turn goes on in the direction of the last swing that had one, or else anticlockwise. */
static double swing(const SvTrack *track, size_t way)
{
    double degrees = shorter_swing(track, way);
    if (is_half_turn(degrees)) {
        size_t before = way - 1;
        while (before > 0 && is_half_turn(shorter_swing(track, before)))
            before--;
        const bool clockwise =
            before > 0 && shorter_swing(track, before) + 360.0 * track->keys[before].turns < -HALF_TURN_SLACK;
        if (clockwise != (degrees < 0))
            degrees -= copysign(360, degrees);
    }
    return degrees + 360.0 * track->keys[way].turns;
}

static Coordinates mean_velocity(const SvTrack *track, size_t way)
{
    const SvKey *from = &track->keys[way - 1], *to = &track->keys[way];
    const Coordinates start = place_of(from), end = place_of(to);
    Coordinates velocity;
    for (int i = 0; i < COORDINATE_COUNT; i++)
        velocity.at[i] =
            (i == AROUND ? swing(track, way) : end.at[i] - start.at[i]) / (to->time - from->time);
    return velocity;
}

/* The target is limited as one vector, so that its path does not depend on the axes. */
static double speed_of(const Coordinates *velocity, int coordinate)
{
    const double *at = velocity->at;
    const bool is_target = coordinate == TARGET_X || coordinate == TARGET_Y || coordinate == TARGET_Z;
    return is_target ? sv_vec3_length(sv_vec3(at[TARGET_X], at[TARGET_Y], at[TARGET_Z]))
                     : fabs(at[coordinate]);
}

static bool eases(const SvTrack *track, size_t way, SvEasing end)
{
    return is_orbit(track, way) &&
           (track->keys[way].easing == end || track->keys[way].easing == SV_EASING_IN_OUT);
}

/* Easing brings the camera to rest at a key, from both sides. Returns false at the end of a run of orbits,
 * where nothing fixes the velocity. */
static bool velocity_at_key(const SvTrack *track, size_t key, Coordinates *velocity)
{
    *velocity = (Coordinates){{0}};
    if (eases(track, key, SV_EASING_OUT) || eases(track, key + 1, SV_EASING_IN))
        return true;
    if (!is_orbit(track, key) || !is_orbit(track, key + 1))
        return false;
    const Coordinates before = mean_velocity(track, key), after = mean_velocity(track, key + 1);
    for (int i = 0; i < COORDINATE_COUNT; i++) {
        const double first = speed_of(&before, i), second = speed_of(&after, i);
        if (first + second > 0)
            velocity->at[i] = (second * before.at[i] + first * after.at[i]) / (first + second);
    }
    return true;
}

/* With one end free the curve is a parabola, and with both a line: just the curves of sv_easing_apply(). */
static Coordinates place_on_orbit(const SvTrack *track, size_t way, double time)
{
    const SvKey *from = &track->keys[way - 1];
    const double elapsed = time - from->time, t = elapsed / (track->keys[way].time - from->time);
    const Coordinates mean = mean_velocity(track, way);
    Coordinates place = place_of(from), leaving, arriving;
    const bool has_leaving = velocity_at_key(track, way - 1, &leaving);
    const bool has_arriving = velocity_at_key(track, way, &arriving);
    for (int i = 0; i < COORDINATE_COUNT; i++) {
        const double start = has_leaving ? leaving.at[i] - mean.at[i] : 0;
        const double end = has_arriving ? arriving.at[i] - mean.at[i] : 0;
        const double bend = has_leaving && has_arriving ? start * (1 - t) - end * t : start - end;
        place.at[i] += elapsed * (mean.at[i] + (1 - t) * bend);
    }
    return place;
}

SvViewpoint sv_camera_path_sample(const SvTrack *track, double time)
{
    const size_t way = sv_track_next(track, time);
    const SvKey mixed = sv_track_sample(track, time);
    const SvViewpoint straight = sv_viewpoint_from_values(mixed.values);
    if (!is_orbit(track, way) || time == track->keys[way].time)
        return straight;
    const Coordinates place = place_on_orbit(track, way, time);
    return viewpoint_at(&place, straight.fov);
}

/* Gives a way the whole turns that bring its swing nearest to `degrees`. */
static void match_swing(SvTrack *track, size_t way, double degrees)
{
    track->keys[way].turns = 0;
    track->keys[way].turns =
        (int)CLAMP(round((degrees - swing(track, way)) / 360), -SV_MAX_TURNS, SV_MAX_TURNS);
}

SvTrack *sv_camera_path_with_key(const SvTrack *track, double time, const SvViewpoint *viewpoint)
{
    const size_t index = sv_track_next(track, time);
    SvKey key = {.time = time, .path = SV_PATH_ORBIT};
    if (track)
        key.easing = sv_track_sample(track, time).easing;
    sv_viewpoint_to_values(viewpoint, key.values);
    SvTrack *result = sv_track_with_key(track, &key);
    if (index + 1 < result->key_count)
        result->keys[index + 1].path = SV_PATH_ORBIT;
    if (!track || !is_orbit(track, index) || track->keys[index].turns == 0)
        return result;

    const double so_far =
        place_on_orbit(track, index, time).at[AROUND] - place_of(&track->keys[index - 1]).at[AROUND];
    match_swing(result, index, so_far);
    if (result->key_count > track->key_count)
        match_swing(result, index + 1, swing(track, index) - swing(result, index));
    return result;
}
