/* Puts the triangles of each closed component in one loop, in which each shares an edge with the next.
 *
 * Diaz-Gutierrez, Bhushan, Gopi and Pajarola, "Single-strips for fast interactive rendering". */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

/* How much the strip cares for each aim, from 0 to 1. */
typedef struct {
    float cache;   /* few misses in a vertex cache of any size */
    float normals; /* long runs that face one way */
} SvStripWeights;

/* Set in SvStrip.corners for a vertex in the middle of the half-edge that starts at that corner. */
#define SV_STRIP_MIDPOINT (UINT32_C(1) << 31)

typedef struct {
    /* The same surface, with its triangles in order, loop after loop. The source's vertices keep their
     * numbers, and those of split edges follow. */
    SvMesh *mesh;

    uint32_t *origins; /* for each triangle, the source's that it lies in, or one of the two after a swap */
    uint32_t *corners; /* for each corner, the source's corner (3 * triangle + k) that it comes from */
    size_t loop_count;
} SvStrip;

/* NULL when the mesh is not a closed manifold, or `progress`, which may be NULL, is cancelled. The result
 * depends on nothing but the mesh and the weights. */
SvStrip *sv_strip_new(const SvMesh *mesh, SvStripWeights weights, const SvProgress *progress);
void sv_strip_free(SvStrip *strip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvStrip, sv_strip_free)
