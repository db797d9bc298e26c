/* Keyframes: a few numbers that change with time. A track is constant and counted by reference, and NULL is
 * the track with no keys. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    SV_EASING_LINEAR,
    SV_EASING_IN,
    SV_EASING_OUT,
    SV_EASING_IN_OUT,
    SV_EASING_COUNT,
} SvEasing;

/* How the camera travels to a key; see model/camera-path.h. All other keys are straight. */
typedef enum {
    SV_PATH_STRAIGHT,
    SV_PATH_ORBIT,
} SvKeyPath;

enum {
    SV_KEY_VALUES = 9
};

/* A node's key holds translation, rotation and scale; a section's, its normal and offset; the camera's, its
 * eye, target, field of view and orthographic height. Unused values are zero. */
typedef struct {
    double time;
    SvEasing easing; /* of the way from the key before to this one */
    SvKeyPath path;  /* of the same way */
    int turns;       /* whole ones that an orbit adds, anticlockwise from above */
    double values[SV_KEY_VALUES];
} SvKey;

typedef struct {
    size_t key_count;
    SvKey keys[]; /* by rising time */
} SvTrack;

const char *sv_easing_name(SvEasing easing);
bool sv_easing_parse(const char *name, SvEasing *easing);
double sv_easing_apply(SvEasing easing, double fraction);

/* Copies keys that are by rising time. NULL for none. */
SvTrack *sv_track_new(const SvKey *keys, size_t count);

/* Both return a new track. A key replaces one at the same time. */
SvTrack *sv_track_with_key(const SvTrack *track, const SvKey *key);
SvTrack *sv_track_without_key(const SvTrack *track, size_t index);

SvTrack *sv_track_ref(const SvTrack *track);
void sv_track_unref(SvTrack *track);

/* The time of the last key, or 0. */
double sv_track_duration(const SvTrack *track);

/* The index of the first key at or after `time`; the count when there is none. */
size_t sv_track_next(const SvTrack *track, double time);

/* The values at `time`, held before the first key and after the last. The track has keys. */
SvKey sv_track_sample(const SvTrack *track, double time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTrack, sv_track_unref)
