/* The small languages inside SVG's attributes. A function that is given NULL finds nothing in it. */
#pragma once

#include "geometry/planar/fineness.h"
#include "geometry/planar/path.h"

/* Reads the next of a list of numbers, and moves past it and its separator. */
bool sv_svg_scan_number(const char **cursor, double *value);

typedef struct {
    double value;
    double per_inch; /* of its unit; 0 when it has none, and for percentages and the sizes of fonts */
    bool has_unit, is_percentage;
} SvSvgLength;

bool sv_svg_parse_length(const char *text, SvSvgLength *length);

/* Leaves `transform` alone unless the whole list is valid. */
bool sv_svg_parse_transform(const char *text, SvAffine *transform);

/* A path, and how finely to draw curves on it. */
typedef struct {
    SvPath *path;
    const SvFineness *fineness; /* NULL for the fixed numbers of segments of OpenSCAD 2021.01 */
    double scale;               /* from the path's units to millimetres */
} SvSvgPen;

/* Draws the `d` of a path element, up to its first fault. Returns where that is, or NULL. */
const char *sv_svg_draw_path_data(const SvSvgPen *pen, const char *data);

/* Continues the path along an arc. */
void sv_svg_draw_arc(const SvSvgPen *pen, const SvArc *arc);
void sv_svg_draw_ellipse(const SvSvgPen *pen, SvVec2 centre, SvVec2 radii);
