/* What there is to say about two landmarks. */
#pragma once

#include "interaction/measuring/landmark.h"

/* What the distance runs between. */
typedef enum {
    SV_SPAN_POINTS,  /* a circle stands for its centre */
    SV_SPAN_CENTRES, /* the axes of two parallel circles */
    SV_SPAN_SQUARE,  /* at right angles to a flat face or an edge */
} SvSpan;

typedef struct {
    SvSpan span;
    SvVec3 from, to;
    double gap;     /* the distance less the radii of the circles; NAN where that means nothing */
    double degrees; /* between two faces, edges or axes, up to 90; NAN unless they slant or are square */
} SvMeasurement;

SvMeasurement sv_measure(const SvLandmark *first, const SvLandmark *second);
