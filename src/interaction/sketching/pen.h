/* Makes the entities of a sketch from clicks and typed numbers. */
#pragma once

#include "interaction/sketching/snap.h"

typedef enum {
    SV_PEN_NONE,
    SV_PEN_LINE,      /* a click at each end; the next line starts where this one ends */
    SV_PEN_RECTANGLE, /* opposite corners */
    SV_PEN_CIRCLE,    /* the centre and the rim */
    SV_PEN_ARC,       /* both ends, and then a point between them */
    SV_PEN_SPLINE,    /* each point, until one that is there already */
} SvPenShape;

enum {
    SV_PEN_NUMBERS = 2
};

typedef struct {
    SvPenShape shape;
    GArray *clicks;               /* SvSketchSnap: those so far. The owner makes and frees the array */
    double typed[SV_PEN_NUMBERS]; /* NAN where the pointer decides */
} SvPen;

typedef struct {
    bool is_complete;                 /* a click here finishes the shape */
    SvSketchKey keys[SV_PEN_NUMBERS]; /* the dimensions that the typed numbers give; 0 where there is none */
    SvEntityId next_start;            /* the point from which a chain of lines goes on, or 0 */
} SvPenStroke;

/* Forgets the clicks and the numbers. */
void sv_pen_lift(SvPen *pen);

/* Adds to a solved sketch what the clicks make with one more at `last`, or with NULL by themselves. Returns
 * false, with the sketch spoilt, when they make nothing. */
bool sv_pen_draw(const SvPen *pen, const SvSketchSnap *last, SvSketch *sketch, SvPenStroke *stroke);

/* Has a point follow the datums that it snapped to. */
void sv_point_hold(SvEntity *point, const SvSketchSnap *snap);

/* In degrees, of the arc between two ends that passes a third point; a nearly round number is made so. */
double sv_arc_sweep_through(SvVec2 from, SvVec2 to, SvVec2 through);
