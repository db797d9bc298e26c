/* Single pictures of a document. These jobs block, and run on any thread. */
#pragma once

#include "base/progress.h"
#include "output/picture-spec.h"

typedef struct {
    SvPictureSpec spec;
    bool sheet;  /* four views, instead of the spec's one */
    bool legend; /* add the key to the colours, if the style has one */
    const char
        *depth_path; /* saving also writes the depths there, as a PFM; NULL for none, and for a sheet */
} SvSnapshot;

/* Writes a PNG or a JPEG, by the suffix. After a failure or a cancel, older files are whole. Messages about a
 * picture that may be wrong are added to `warnings` (char *). */
bool sv_snapshot_save(const SvSnapshot *snapshot, const char *path, const SvProgress *progress,
                      GPtrArray *warnings, GError **error);

/* The same picture in memory, as SvPixel. */
GBytes *sv_snapshot_paint(const SvSnapshot *snapshot, const SvProgress *progress, GPtrArray *warnings,
                          GError **error);
