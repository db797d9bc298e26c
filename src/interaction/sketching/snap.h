/* Finds what the pointer is on in a sketch, and where a point that is put there should go. Everything is in
 * the sketch's own plane. */
#pragma once

#include "geometry/sketch/profile.h"

/* What there is to snap to. */
typedef struct {
    const SvProfile *profile;
    const SvRegion *face; /* the outline of the solid in the plane; may be NULL */
    double reach;         /* from how far a target draws the pointer; 0 for no snapping at all */
    double grid;          /* its spacing; 0 for none */
    const SvVec2 *from;   /* the point before, to which horizontal and vertical come first; may be NULL */
    SvEntityId moving;    /* a point that is no target, and nor are its curves; may be 0 */
} SvSketchTargets;

typedef enum {
    SV_SKETCH_SNAP_NONE, /* or the grid, or level with something */
    SV_SKETCH_SNAP_POINT,
    SV_SKETCH_SNAP_ORIGIN,
    SV_SKETCH_SNAP_CORNER,
    SV_SKETCH_SNAP_CENTRE,
    SV_SKETCH_SNAP_MIDPOINT,
    SV_SKETCH_SNAP_EDGE,
} SvSketchSnapKind;

typedef struct {
    SvVec2 at;
    SvSketchSnapKind kind;
    SvEntityId entity; /* the point that it is, or the curve that it lies on; 0 for neither */

    /* For X and for Y: whether it has the coordinate of another place, and whether that is a datum's, which a
     * point that is made here goes on following. */
    bool aligned[2], held[2];
    SvVec2 guides[2];
    SvDatum datums[2];
} SvSketchSnap;

SvSketchSnap sv_sketch_snap(const SvSketchTargets *targets, SvVec2 pointer);

/* The nearest point within reach, or else the entity of the nearest strand; 0 for none. */
SvEntityId sv_sketch_pick(const SvProfile *profile, SvVec2 pointer, double reach);

/* Translated; NULL for none. */
const char *sv_sketch_snap_label(SvSketchSnapKind kind);
