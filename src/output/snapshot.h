/* Still pictures, painted in bands and streamed to where they go. These jobs block, and run on any thread. */
#pragma once

#include "base/progress.h"
#include "output/shot.h"

typedef struct {
    SvShot shot;
    const char *depth_path; /* also write the depths as a PFM; may be NULL */
} SvSnapshot;

/* Writes a PNG or a JPEG, by the suffix. After a failure or a cancel, older files are whole. Messages about a
 * picture that may be wrong are added to `warnings` (char *). */
bool sv_snapshot_save(const SvSnapshot *snapshot, const char *path, const SvProgress *progress,
                      GPtrArray *warnings, GError **error);

/* Adds a message to `warnings` if the painter's method has dropped fragments. */
void sv_warn_of_lost_fragments(SvPainter *painter, GPtrArray *warnings);
