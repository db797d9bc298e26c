/* A seam is the segment along which two faces cross. */
#pragma once

#include "solid/cutting/predicates.h"

/* A face, ready to be crossed with others. */
typedef struct {
    SvWall wall;
    uint32_t face;
    uint32_t simple_gate; /* in its cell's formula, if its body is simple; otherwise SV_NO_INDEX */
    bool faces_reference; /* its cell's reference point is above it */
} SvPane;

typedef struct {
    SvPoint point;      /* for a corner, only the estimate and its error are set */
    uint32_t half_edge; /* that passes through the other face here; SV_NO_INDEX for a corner of both */
    uint32_t corner;    /* the vertex, in that case */
} SvSeamEnd;

/* It runs along the cross product of the first face's normal and the second's. */
typedef struct {
    SvSeamEnd ends[2];
} SvSeam;

/* Returns false when the faces do not cross. `sites` holds the panes' corners. */
bool sv_panes_cross(SvExact *exact, const SvSite *sites, const SvPane *one, const SvPane *other,
                    SvSeam *seam);
