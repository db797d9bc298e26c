/* Twists, bends and tapers along an axis: Barr, "Global and local deformations of solid primitives", 1984.
 * What lies before the start stays, and what lies past the end follows the end rigidly. */
#pragma once

#include "geometry/deform/patch.h"

typedef enum {
    SV_WARP_TWIST,
    SV_WARP_BEND,
    SV_WARP_TAPER,
} SvWarpKind;

#define SV_MAX_WARP_DEGREES 3600.0
#define SV_MIN_WARP_LENGTH 1e-9
#define SV_MIN_WARP_SCALE 0.001
#define SV_MAX_WARP_SCALE 1000.0

typedef struct {
    SvWarpKind kind;
    SvVec3 start;
    int axis;       /* 0, 1 or 2 */
    double length;  /* from the start to the end; not 0, and negative against the axis */
    double amount;  /* degrees, counter-clockwise about the axis for a twist; for a taper, the end's scale */
    double towards; /* which way a bend goes, in degrees about the axis from the next axis */
} SvWarp;

/* The unit vector across the axis at `degrees` from the next axis. */
SvVec3 sv_warp_across(const SvWarp *warp, double degrees);

/* How far a point has moved under the given share of the amount. */
SvVec3 sv_warp_displacement(const SvWarp *warp, SvVec3 point, double share);

/* Cuts a patch into `count` slices across an axis, where its edges are longer than those are thick. */
void sv_warp_slice(SvPatch *patch, int axis, double low, double high, int count);

/* The whole mesh, cut finely enough for the warp if `refine`. */
SvPatch *sv_warp_cut(const SvWarp *warp, const SvDeformedMesh *deformed, bool refine);

/* Whether sv_warp_cut() gives the same for both. */
bool sv_warp_cuts_alike(const SvWarp *a, const SvWarp *b);
