/* What formats/film/video-file.c needs of each video format. */
#pragma once

#include "formats/film/video-file.h"

typedef struct SvVideoCodec {
    void (*add_arguments)(GStrvBuilder *arguments,
                          const SvVideoParams *params); /* ffmpeg's, for the output */
    bool keeps_alpha;
    int most_fps; /* 0 for any */
} SvVideoCodec;

extern const SvVideoCodec sv_mp4_codec, sv_webm_codec, sv_gif_codec;
