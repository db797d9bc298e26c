/* Which triangles meet along which edges. Half-edge 3t + k runs from corner k of triangle t to the next. */
#pragma once

#include "geometry/mesh.h"

static inline uint32_t sv_half_edge_next(uint32_t half_edge)
{
    return half_edge % 3 == 2 ? half_edge - 2 : half_edge + 1;
}

static inline uint32_t sv_half_edge_previous(uint32_t half_edge)
{
    return half_edge % 3 == 0 ? half_edge + 2 : half_edge - 1;
}

static inline uint32_t sv_half_edge_from(const SvMesh *mesh, uint32_t half_edge)
{
    return mesh->triangles[half_edge / 3].corner[half_edge % 3];
}

static inline uint32_t sv_half_edge_to(const SvMesh *mesh, uint32_t half_edge)
{
    return sv_half_edge_from(mesh, sv_half_edge_next(half_edge));
}

/* The corner that faces it. */
static inline uint32_t sv_half_edge_apex(const SvMesh *mesh, uint32_t half_edge)
{
    return sv_half_edge_from(mesh, sv_half_edge_previous(half_edge));
}

/* For each half-edge, the next one between the same two vertices, in either direction. They form a ring in
 * rising order: a lone half-edge links to itself, and on a manifold each links to its twin. Free it with
 * g_free(). */
uint32_t *sv_mesh_link_half_edges(const SvMesh *mesh);

/* How many more of an edge's half-edges run with this one than against it. Only the last of each ring
 * answers, and the others give 0, so a loop over all half-edges meets every open edge once. */
int sv_half_edge_excess(const SvMesh *mesh, const uint32_t *links, uint32_t half_edge);

/* Whether every edge is run equally often both ways, which is all that winding numbers need. */
bool sv_mesh_is_closed(const SvMesh *mesh, const uint32_t *links);

/* Whether every edge is run exactly once each way. */
bool sv_mesh_is_manifold(const SvMesh *mesh, const uint32_t *links);

/* Makes two half-edges each other's twin. Either may be UINT32_MAX, for none. */
static inline void sv_half_edges_pair(uint32_t *twins, uint32_t one, uint32_t other)
{
    if (one != UINT32_MAX)
        twins[one] = other;
    if (other != UINT32_MAX)
        twins[other] = one;
}

/* Replaces the edge from a to b by the one between the corners that face it: the triangles a b c and b a d
 * become d b c and c a d. So this half-edge becomes d b, its twin c a, and the two before them the new edge.
 */
void sv_half_edge_flip(SvMesh *mesh, uint32_t *twins, uint32_t half_edge);
