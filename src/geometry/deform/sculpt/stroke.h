/* The sculpting brushes, which work along a stroke. */
#pragma once

#include "geometry/deform/deformation.h"

/* A negative strength does the opposite of each. */
typedef enum {
    SV_STROKE_DRAW,    /* raises a ridge, `strength` radii high; the opposite carves */
    SV_STROKE_INFLATE, /* moves each point so far along its own normal */
    SV_STROKE_FLATTEN, /* moves points that share of the way to the plane under the brush */
    SV_STROKE_CREASE,  /* cuts a narrow groove, `strength` radii deep, and pinches its sides together */
    SV_STROKE_MASK,    /* adds so much to the mask */
    SV_STROKE_KIND_COUNT,
} SvStrokeKind;

/* The arrays are borrowed, and are as for sv_dabs_new(). */
typedef struct {
    SvStrokeKind kind;
    double strength; /* from -1 to 1 */
    SvBrush brush;
    const GArray *rests, *pressures;
} SvStroke;

/* The deformed mesh has triangles. The patch does not depend on the strength. */
SvPatch *sv_stroke_cut(const SvStroke *stroke, SvDeformedMesh *deformed);

/* It owns a copy of `patch`. */
SvDeformation sv_deformation_stroke(const SvPatch *patch, const SvStroke *stroke, SvDeformedMesh *deformed);
