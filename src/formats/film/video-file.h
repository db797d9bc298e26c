/* Writes GIF, MP4 and WebM by piping frames to the ffmpeg program. The process must ignore SIGPIPE. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int width, height, frame_count;
    double fps;
    bool opaque; /* otherwise WebM and GIF keep the transparency, and MP4 is laid on white */
} SvVideoParams;

typedef struct SvVideoFile SvVideoFile;

/* Fails with SV_ERROR_UNAVAILABLE, saying what to install, when ffmpeg is missing. */
bool sv_video_file_check_encoder(GError **error);

/* `cancellable` may be NULL, and is borrowed. An MP4 with an odd side gets its last row or column twice,
 * since players need even ones. */
SvVideoFile *sv_video_file_new(const char *path, const SvVideoParams *params, GCancellable *cancellable,
                               GError **error);

/* Adds rows as sv_image_file_write() does. One frame's follow another's. */
bool sv_video_file_write(SvVideoFile *file, const uint32_t *pixels, int row_count, GError **error);

/* After the last frame, waits for ffmpeg and puts the file in place. Until then an older file is whole. */
bool sv_video_file_commit(SvVideoFile *file, GError **error);

void sv_video_file_free(SvVideoFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvVideoFile, sv_video_file_free)
