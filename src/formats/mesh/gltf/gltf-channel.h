/* One animated property of a glTF node, as a function of time. */
#pragma once

#include "formats/mesh/gltf/gltf-file.h"

typedef enum {
    SV_GLTF_STEP,
    SV_GLTF_LINEAR,
    SV_GLTF_CUBIC,
} SvGltfInterpolation;

typedef struct {
    GArray *times, *values; /* double; NULL for a property that is not animated */
    size_t width;
    SvGltfInterpolation interpolation;
    bool is_rotation; /* its values are quaternions */
} SvGltfChannel;

/* `sampler` may be NULL. A key has `width` numbers, which are stored in elements of `stored_width`. */
SvGltfChannel sv_gltf_channel_read(SvGltf *gltf, JsonObject *sampler, size_t width, size_t stored_width);
void sv_gltf_channel_clear(SvGltfChannel *channel);

/* Leaves `values` alone when the property is not animated. A quaternion may come out of any length. */
void sv_gltf_channel_sample(const SvGltfChannel *channel, double time, double *values);

/* Rising times (double) between which the channels are all close to straight. A jump takes a microsecond. */
GArray *sv_gltf_channels_list_times(SvGltf *gltf, const SvGltfChannel *channels, size_t count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvGltfChannel, sv_gltf_channel_clear)
