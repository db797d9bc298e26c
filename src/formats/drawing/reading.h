/* What the readers of drawings share. */
#pragma once

#include "base/error.h"
#include "formats/drawing/drawing.h"

typedef struct {
    const char *path;
    const SvDrawingOptions *options;
    GPtrArray *warnings; /* may be NULL */
    const SvProgress *progress;
} SvReading;

/* Adds "path: text" to the warnings, once. */
void sv_reading_warn(const SvReading *reading, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Names the file in an error of geometry, which knows none. Line 0 is the whole file. Returns false. */
bool sv_reading_blame(const SvReading *reading, size_t line, GError **error);

/* The bytes as UTF-8. Those that are not Unicode are taken for Windows-1252, which can harm only names. */
char *sv_reading_decode(const SvReading *reading, GBytes *bytes, GError **error);

/* Each takes decoded text, and returns a new resolved region. */
SvRegion *sv_dxf_parse(const SvReading *reading, char *text, GError **error);
SvRegion *sv_svg_parse(const SvReading *reading, const char *text, GError **error);

/* Moves the middle of the region's bounds to `place`. */
void sv_region_centre_on(SvRegion *region, SvVec2 place);

/* Fails when the job is cancelled. */
static inline bool sv_reading_goes_on(const SvReading *reading, GError **error)
{
    return !reading->progress || !g_cancellable_set_error_if_cancelled(reading->progress->cancellable, error);
}

static inline bool sv_is_named(const char *name)
{
    return name && *name;
}
