/* Reads a table of heights, or a PNG picture, as a solid: OpenSCAD's surface(). */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

typedef struct {
    bool centred;  /* in X and Y */
    bool inverted; /* a picture's dark parts are the high ones */
} SvHeightMapOptions;

/* A new closed mesh, with samples one unit apart. It is empty with fewer than two rows or columns. */
SvMesh *sv_height_map_read(const char *path, SvHeightMapOptions options, const SvProgress *progress,
                           GError **error);

/* The same from bytes. `path` is for messages. */
SvMesh *sv_height_map_parse(GBytes *bytes, const char *path, SvHeightMapOptions options,
                            const SvProgress *progress, GError **error);
