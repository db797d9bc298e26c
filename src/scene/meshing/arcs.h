/* The second stage of meshing: the outline of the solid on each face of the lattice, as arcs that join the
 * crossings around that face in pairs. The two cells on a face share its arcs. */
#pragma once

#include "scene/meshing/sampling.h"

/* Where an arc passes from one facet of the solid to another. */
typedef struct {
    SvVec3 point;
    SvFacet beyond;
} SvBend;

/* Seen from the high side of its face, an arc has the solid on its left. Its bends are in that order. */
typedef struct {
    uint32_t other_end; /* a crossing */
    uint32_t first_bend;
    uint16_t task; /* that traced it, and at first numbered its bends alone */
    uint8_t bend_count;
    bool starts_here;
} SvArcEnd;

typedef struct {
    SvArcEnd (*ends)[4]; /* for each crossing, on each of the faces around its edge */
    GArray *bends;
} SvArcs;

SvArcs *sv_arcs_new(const SvSampling *sampling, GError **error);
void sv_arcs_free(SvArcs *arcs);

/* Which of a crossing's four faces is the one across `normal` that has `corner` for its lowest node. The
 * corner's place along `normal` does not matter. */
static inline int sv_arc_slot(const SvEdgeCrossing *crossing, int normal, const int corner[3])
{
    const int side = 3 - normal - crossing->axis;
    return 2 * (normal != sv_axis_after(crossing->axis, 1)) + crossing->node[side] - corner[side];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvArcs, sv_arcs_free)
