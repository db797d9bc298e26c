/* Writes a picture a few rows at a time, so that no size needs much memory. */
#pragma once

#include "base/atomic-file.h"

#include <stdint.h>

typedef struct SvImageFile SvImageFile;

/* The suffix chooses the format. JPEG has no transparency: the picture is laid on white. */
SvImageFile *sv_image_file_new(const char *path, int width, int height, bool opaque, GError **error);

/* Adds rows, top first. In memory a pixel is sRGB red, green and blue, premultiplied, then alpha. */
bool sv_image_file_write(SvImageFile *file, const uint32_t *pixels, int row_count, GError **error);

/* After the last row, puts the file in place. Until then an older file is whole. */
bool sv_image_file_commit(SvImageFile *file, GError **error);

void sv_image_file_free(SvImageFile *file);

/* Undoes the premultiplication: four bytes a pixel. */
void sv_pixels_to_straight(const uint32_t *pixels, size_t count, uint8_t *bytes);

/* Lays the pixels on white: three bytes a pixel. */
void sv_pixels_to_opaque(const uint32_t *pixels, size_t count, uint8_t *bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvImageFile, sv_image_file_free)
