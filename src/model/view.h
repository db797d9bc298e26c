/* How a solid is looked at: from where, cut by which planes, and in what style. All are plain values. */
#pragma once

#include "base/limits.h"
#include "geometry/vector.h"
#include "model/style.h"

#include <stdint.h>

/* sRGB, from 0 to 1, not premultiplied. */
typedef struct {
    double red, green, blue, alpha;
} SvColour;

/* Z is up. Looking straight down or up, X points right. */
typedef struct {
    SvVec3 eye, target;
    double fov;          /* vertical, in degrees; used when ortho_height is 0 */
    double ortho_height; /* above 0: the view is orthographic, and this tall */
} SvViewpoint;

/* Where the eye is, seen from the target, in degrees. At 0 and 0 it looks along +Y. */
typedef struct {
    double around, upward;
} SvBearing;

/* Removes the points where normal . p > offset. The normal need not be of unit length. */
typedef struct {
    SvVec3 normal;
    double offset;
    bool disabled;
} SvSection;

typedef struct {
    SvSection planes[SV_MAX_SECTIONS];
    int count;
    bool cutaway; /* remove only what lies beyond all the planes, not beyond any */
} SvSections;

typedef enum {
    SV_LINE_SILHOUETTE,
    SV_LINE_RIDGE,
    SV_LINE_VALLEY,
    SV_LINE_INTERSECTION,
    SV_LINE_CAP,
    SV_LINE_KIND_COUNT,
} SvLineKind;

#define SV_MAX_LINE_WIDTH 16.0

typedef struct {
    double widths[SV_LINE_KIND_COUNT];    /* in pixels; 0 switches a kind off */
    double ridge_degrees, valley_degrees; /* the least angle between normals that draws a line */
} SvLines;

typedef enum {
    SV_BACKGROUND_AUTO, /* a light gradient in files, and the theme's in the window */
    SV_BACKGROUND_COLOUR,
    SV_BACKGROUND_GRADIENT,
    SV_BACKGROUND_NONE,
} SvBackgroundKind;

typedef struct {
    SvBackgroundKind kind;
    SvColour top, bottom; /* a plain colour is `top` */
} SvBackground;

typedef struct {
    SvStyle style;
    SvLines lines;
    SvBackground background;
    int slice_count;   /* for SV_STYLE_SLICES, stacked along Z through the result */
    bool tint_cuts;    /* a cut face takes its cutter's colour */
    bool show_trimmed; /* the trimmed-off surface of self-crossing leaves shows as a pink ghost */
    bool occlusion, ground_shadow;
} SvLook;

SvLook sv_look_default(void);

SvBearing sv_viewpoint_bearing(const SvViewpoint *viewpoint);

/* The unit vector from the target to the eye. */
SvVec3 sv_bearing_direction(SvBearing bearing);

/* From the eye to the target, and the height of the picture there. */
double sv_viewpoint_range(const SvViewpoint *viewpoint);
double sv_viewpoint_height(const SvViewpoint *viewpoint);

/* From 0xRRGGBBAA, and back. */
SvColour sv_colour_unpack(uint32_t rgba);
uint32_t sv_colour_pack(SvColour colour);

bool sv_colour_equal(SvColour a, SvColour b);
bool sv_viewpoint_equal(const SvViewpoint *a, const SvViewpoint *b);
bool sv_sections_equal(const SvSections *a, const SvSections *b);
bool sv_look_equal(const SvLook *a, const SvLook *b);

/* The name in documents and on the command line. */
const char *sv_line_kind_name(SvLineKind kind);
