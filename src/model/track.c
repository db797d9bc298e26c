#include "model/track.h"

#include <string.h>

static const char *const easing_names[SV_EASING_COUNT] = {
    [SV_EASING_LINEAR] = "linear",
    [SV_EASING_IN] = "ease-in",
    [SV_EASING_OUT] = "ease-out",
    [SV_EASING_IN_OUT] = "ease-in-out",
};

const char *sv_easing_name(SvEasing easing)
{
    return easing_names[easing];
}

bool sv_easing_parse(const char *name, SvEasing *easing)
{
    for (int i = 0; i < SV_EASING_COUNT; i++)
        if (strcmp(name, easing_names[i]) == 0) {
            *easing = (SvEasing)i;
            return true;
        }
    return false;
}

double sv_easing_apply(SvEasing easing, double fraction)
{
    switch (easing) {
    case SV_EASING_IN:
        return fraction * fraction;
    case SV_EASING_OUT:
        return fraction * (2 - fraction);
    case SV_EASING_IN_OUT:
        return fraction * fraction * (3 - 2 * fraction);
    default:
        return fraction;
    }
}

static SvTrack *new_track(size_t capacity)
{
    return g_atomic_rc_box_alloc0(sizeof(SvTrack) + capacity * sizeof(SvKey));
}

SvTrack *sv_track_new(const SvKey *keys, size_t count)
{
    if (count == 0)
        return NULL;
    SvTrack *track = new_track(count);
    track->key_count = count;
    memcpy(track->keys, keys, count * sizeof *keys);
    return track;
}

SvTrack *sv_track_with_key(const SvTrack *track, const SvKey *key)
{
    const size_t count = track ? track->key_count : 0;
    SvTrack *result = new_track(count + 1);
    for (size_t i = 0; i < count && track->keys[i].time < key->time; i++)
        result->keys[result->key_count++] = track->keys[i];
    result->keys[result->key_count++] = *key;
    for (size_t i = 0; i < count; i++)
        if (track->keys[i].time > key->time)
            result->keys[result->key_count++] = track->keys[i];
    return result;
}

SvTrack *sv_track_without_key(const SvTrack *track, size_t index)
{
    if (track->key_count == 1)
        return NULL;
    SvTrack *result = new_track(track->key_count);
    for (size_t i = 0; i < track->key_count; i++)
        if (i != index)
            result->keys[result->key_count++] = track->keys[i];
    return result;
}

SvTrack *sv_track_ref(const SvTrack *track)
{
    return track ? g_atomic_rc_box_acquire((SvTrack *)track) : NULL;
}

void sv_track_unref(SvTrack *track)
{
    if (track)
        g_atomic_rc_box_release(track);
}

double sv_track_duration(const SvTrack *track)
{
    return track ? track->keys[track->key_count - 1].time : 0;
}

size_t sv_track_next(const SvTrack *track, double time)
{
    size_t low = 0, high = track ? track->key_count : 0;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (track->keys[middle].time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

SvKey sv_track_sample(const SvTrack *track, double time)
{
    const size_t next = MIN(sv_track_next(track, time), track->key_count - 1);
    SvKey sample = track->keys[next];
    if (next > 0 && time < sample.time) {
        const SvKey *before = &track->keys[next - 1];
        const double fraction =
            sv_easing_apply(sample.easing, (time - before->time) / (sample.time - before->time));
        for (int i = 0; i < SV_KEY_VALUES; i++)
            sample.values[i] = before->values[i] + (sample.values[i] - before->values[i]) * fraction;
    }
    sample.time = time;
    return sample;
}
