#include "formats/mesh/gltf/gltf-channel.h"

#include "formats/mesh/gltf/gltf-accessor.h"
#include "model/steps/step.h"

#include <string.h>

#define JUMP_SECONDS 1e-6
#define MOST_TURN (G_PI / 36) /* between two keys, whose angles Selvage interpolates one by one */

enum {
    QUATERNION = 4,
    CUBIC_PIECES = 8,
};

static double key_time(const SvGltfChannel *channel, size_t key)
{
    return g_array_index(channel->times, double, key);
}

/* A cubic key has its incoming tangent before its value, and its outgoing one after. */
static const double *key_value(const SvGltfChannel *channel, size_t key)
{
    return sv_gltf_element(channel->values, channel->interpolation == SV_GLTF_CUBIC ? 3 * key + 1 : key,
                           channel->width);
}

static SvGltfInterpolation read_interpolation(SvGltf *gltf, JsonObject *sampler)
{
    const char *name = sv_gltf_string(gltf, sampler, "interpolation", "LINEAR");
    if (strcmp(name, "STEP") == 0)
        return SV_GLTF_STEP;
    if (strcmp(name, "CUBICSPLINE") == 0)
        return SV_GLTF_CUBIC;
    if (strcmp(name, "LINEAR") != 0)
        sv_gltf_refuse(gltf, "interpolation");
    return SV_GLTF_LINEAR;
}

SvGltfChannel sv_gltf_channel_read(SvGltf *gltf, JsonObject *sampler, size_t width, size_t stored_width)
{
    SvGltfChannel channel = {.width = width, .is_rotation = stored_width == QUATERNION};
    if (!sampler)
        return channel;
    channel.interpolation = read_interpolation(gltf, sampler);
    channel.times = sv_gltf_accessor_read(gltf, sv_gltf_require(gltf, sampler, "input", "accessors"), 1);
    channel.values =
        sv_gltf_accessor_read(gltf, sv_gltf_require(gltf, sampler, "output", "accessors"), stored_width);
    if (channel.times && channel.values) {
        const size_t keys = channel.times->len;
        if (channel.values->len != keys * width * (channel.interpolation == SV_GLTF_CUBIC ? 3 : 1))
            sv_gltf_refuse(gltf, "output");
        for (size_t key = 1; key < keys; key++)
            if (key_time(&channel, key) < key_time(&channel, key - 1))
                sv_gltf_refuse(gltf, "input");
        if (key_time(&channel, keys - 1) > SV_MAX_STEP_SECONDS)
            sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("the animation is longer than the limit of %g seconds"),
                         SV_MAX_STEP_SECONDS);
    }
    if (gltf->error)
        sv_gltf_channel_clear(&channel);
    return channel;
}

void sv_gltf_channel_clear(SvGltfChannel *channel)
{
    g_clear_pointer(&channel->times, g_array_unref);
    g_clear_pointer(&channel->values, g_array_unref);
}

/* The last key at or before `time`, or else the first. */
static size_t find_key(const SvGltfChannel *channel, double time)
{
    size_t low = 0, high = channel->times->len;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(key_time(channel, middle) <= time ? &low : &high) = middle;
    }
    return low;
}

static double quaternion_dot(const double *a, const double *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* Half the turn from one rotation to the other, the short way round. */
static double half_turn(const double *a, const double *b)
{
    return acos(fmin(fabs(quaternion_dot(a, b)), 1));
}

void sv_gltf_channel_sample(const SvGltfChannel *channel, double time, double *values)
{
    if (!channel->times)
        return;
    const size_t key = find_key(channel, time), width = channel->width;
    const double *from = key_value(channel, key), start = key_time(channel, key);
    if (channel->interpolation == SV_GLTF_STEP || key + 1 == channel->times->len || time <= start) {
        memcpy(values, from, width * sizeof *values);
        return;
    }
    const double *to = key_value(channel, key + 1), seconds = key_time(channel, key + 1) - start;
    const double t = (time - start) / seconds, s = 1 - t;
    if (channel->interpolation == SV_GLTF_CUBIC) {
        const double *leaving = from + width, *arriving = to - width;
        for (size_t i = 0; i < width; i++)
            values[i] = s * s * (1 + 2 * t) * from[i] + t * t * (1 + 2 * s) * to[i] +
                        seconds * s * t * (s * leaving[i] - t * arriving[i]);
        return;
    }
    const double angle = channel->is_rotation ? half_turn(from, to) : 0;
    const double sense = channel->is_rotation ? copysign(1, quaternion_dot(from, to)) : 1;
    for (size_t i = 0; i < width; i++)
        values[i] = angle > 0 ? sin(s * angle) * from[i] + sense * sin(t * angle) * to[i]
                              : from[i] + t * (sense * to[i] - from[i]);
}

static void add_time(GArray *times, double time)
{
    g_array_append_vals(times, &(double){fmax(time, 0)}, 1);
}

/* Adds the times strictly between `key` and the next one. */
static void add_times_after(const SvGltfChannel *channel, size_t key, GArray *times)
{
    const double start = key_time(channel, key), end = key_time(channel, key + 1);
    if (channel->interpolation == SV_GLTF_STEP) {
        add_time(times, fmax(start, end - JUMP_SECONDS));
        return;
    }
    int pieces = channel->interpolation == SV_GLTF_CUBIC ? CUBIC_PIECES : 1;
    if (channel->is_rotation)
        pieces = (int)fmax(
            pieces, ceil(2 * half_turn(key_value(channel, key), key_value(channel, key + 1)) / MOST_TURN));
    for (int i = 1; i < pieces; i++)
        add_time(times, start + (end - start) * i / pieces);
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

GArray *sv_gltf_channels_list_times(SvGltf *gltf, const SvGltfChannel *channels, size_t count)
{
    GArray *times = g_array_new(false, false, sizeof(double));
    for (const SvGltfChannel *channel = channels; channel < channels + count; channel++)
        for (size_t key = 0; channel->times && key < channel->times->len && !gltf->error; key++) {
            const guint before = times->len;
            add_time(times, key_time(channel, key));
            if (key + 1 < channel->times->len)
                add_times_after(channel, key, times);
            sv_gltf_afford(gltf, (times->len - before) * MAX(channel->width, SV_KEY_VALUES));
        }
    g_array_sort(times, compare_times);
    guint kept = 0;
    for (guint i = 0; i < times->len && !gltf->error; i++)
        if (kept == 0 || g_array_index(times, double, i) > g_array_index(times, double, kept - 1))
            g_array_index(times, double, kept++) = g_array_index(times, double, i);
    return g_array_set_size(times, kept);
}
