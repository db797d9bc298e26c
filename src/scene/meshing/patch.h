/* Spans one closed loop of arcs, which runs around a cell, with the surface inside that cell. */
#pragma once

#include "scene/meshing/sampling.h"

/* A vertex of a loop, which runs counter-clockwise seen from outside the solid. */
typedef struct {
    SvVec3 point;
    const SvFacet *beyond; /* on which the loop goes on from here */
    uint32_t vertex;
    uint8_t walls; /* a bit for each face of the cell that the point lies on */
} SvKnot;

/* Marks the number of a vertex that is in SvPatches.mesh, and so is shared with no other cell. */
#define SV_OWN_VERTEX (UINT32_C(1) << 31)

/* What one thread has spanned so far. */
typedef struct {
    SvMesh *mesh;
    GArray *colours; /* uint32_t, for each triangle */
} SvPatches;

/* Uses up `loop`, an array of SvKnot. */
void sv_patch_span(const SvSampling *sampling, const SvProbe *probe, SvBounds cell, GArray *loop,
                   SvPatches *patches);
