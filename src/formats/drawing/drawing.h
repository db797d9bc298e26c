/* Reads SVG and DXF drawings as flat shapes, the way that OpenSCAD 2021.01 imports them. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/fineness.h"
#include "geometry/planar/region.h"

/* The arguments of import(). Strings are borrowed. */
typedef struct {
    const char *layer; /* NULL or empty for all */
    SvFineness fineness;
    bool centred; /* on the middle of its bounds */

    /* Reads the drawing as its format means it, where OpenSCAD departs from that. docs/drawings.md lists how.
     */
    bool as_drawn;

    const char *id; /* SVG: the one element to read; NULL or empty for all */
    double dpi;     /* SVG: the size of a length that has no unit */

    SvVec2 origin; /* DXF: subtracted from each point, before `scale` */
    double scale;  /* DXF */
} SvDrawingOptions;

#define SV_DEFAULT_DRAWING_OPTIONS                                                                           \
    ((SvDrawingOptions){.fineness = SV_DEFAULT_FINENESS, .dpi = 72, .scale = 1})

/* Whether the name ends in .svg or .dxf. */
bool sv_path_is_drawing(const char *path);

/* A new resolved region, in millimetres. What the file holds but the shape leaves out is told in strings that
 * are added to `warnings`, which frees them and may be NULL. Errors name the file, and the line where there
 * is one. */
SvRegion *sv_drawing_read(const char *path, const SvDrawingOptions *options, GPtrArray *warnings,
                          const SvProgress *progress, GError **error);

/* The same from bytes. `path` chooses the format, and is for messages. */
SvRegion *sv_drawing_parse(GBytes *bytes, const char *path, const SvDrawingOptions *options,
                           GPtrArray *warnings, const SvProgress *progress, GError **error);
