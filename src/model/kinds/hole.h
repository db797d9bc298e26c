/* Holes for metric screws. A hole is the solid that is taken away: its mouth is at z = 0, and it goes down.
 */
#pragma once

#include "geometry/shapes/bores.h"
#include "model/shape.h"

#define SV_DEEPEST_HOLE 10000.0

typedef enum {
    SV_HOLE_PLAIN,
    SV_HOLE_COUNTERBORED,
    SV_HOLE_COUNTERSUNK,
    SV_HOLE_THREADED,
} SvHoleStyle;

typedef enum {
    SV_SCREW_M1_6,
    SV_SCREW_M2,
    SV_SCREW_M2_5,
    SV_SCREW_M3,
    SV_SCREW_M4,
    SV_SCREW_M5,
    SV_SCREW_M6,
    SV_SCREW_M8,
    SV_SCREW_M10,
    SV_SCREW_M12,
    SV_SCREW_M16,
    SV_SCREW_M20,
} SvScrewSize;

typedef enum {
    SV_FIT_TAP_DRILL,
    SV_FIT_NOMINAL,
    SV_FIT_CLOSE,
    SV_FIT_NORMAL,
    SV_FIT_LOOSE,
} SvHoleFit;

/* Unless a hole is blind, its depth is derived from what it cuts: see evaluation/through.h. */
typedef enum {
    SV_EXTENT_BLIND,
    SV_EXTENT_THROUGH_WALL, /* as far as the first empty space */
    SV_EXTENT_THROUGH_ALL,
} SvHoleExtent;

extern const SvFieldChoice sv_hole_style_choices[], sv_screw_choices[], sv_fit_choices[], sv_extent_choices[];

bool sv_hole_is_blind(const SvShape *shape);
bool sv_hole_is_smooth(const SvShape *shape);

/* For a threaded hole, the radius is the major one. */
SvBore sv_hole_bore(const SvShape *shape);
double sv_hole_pitch(const SvShape *shape);

SvMesh *sv_tessellate_hole(const SvShape *shape);
double sv_estimate_hole(const SvShape *shape);
