/* A closed mesh as separate shells: which triangle continues which, even where more than two share an edge.
 */
#pragma once

#include "geometry/half-edges.h"
#include "solid/job.h"
#include "solid/knitting/polyhedron.h"

typedef struct {
    SvMesh *mesh;
    SvSolidSources sources;
    uint32_t *twins;  /* for each half-edge */
    SvIndices shared; /* the half-edges whose edge has more than two */
} SvShells;

void sv_shells_clear(SvShells *shells);

/* Sets `twins` and `shared`. Triangles that lie back to back are dropped, and so are shells that are thinner
 * than their faces' tolerance. The job fails unless the mesh is closed. */
bool sv_shells_link(SvShells *shells, const SvScene *scene, SvSolidJob *job);

/* Drops the triangles that name a vertex twice. No other may have one of them as a twin. */
void sv_shells_drop_collapsed(SvShells *shells);

static inline bool sv_triangle_is_collapsed(SvTriangle triangle)
{
    const uint32_t *corner = triangle.corner;
    return corner[0] == corner[1] || corner[1] == corner[2] || corner[2] == corner[0];
}

/* The next half-edge that starts at the same vertex, counter-clockwise. */
static inline uint32_t sv_shells_next_spoke(const SvShells *shells, uint32_t spoke)
{
    return shells->twins[sv_half_edge_previous(spoke)];
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvShells, sv_shells_clear)
