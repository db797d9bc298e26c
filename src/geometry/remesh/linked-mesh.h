/* A closed manifold whose edges can be split, collapsed and flipped. Half-edges are numbered as in
 * geometry/half-edges.h. Nothing here looks at the shape: callers decide whether an edit is a good one. */
#pragma once

#include "geometry/half-edges.h"

#define SV_NO_SPOKE UINT32_MAX

typedef enum {
    SV_EDGE_PLAIN,
    SV_EDGE_CREASE,
    SV_EDGE_SEAM, /* a crease along which two surfaces were cut */
} SvEdgeKind;

typedef struct {
    SvMesh *mesh;   /* collapses leave unused vertices in it, and triangles whose corners are all the same */
    GArray *twins;  /* uint32_t, for each half-edge */
    GArray *kinds;  /* uint8_t, an SvEdgeKind for each half-edge */
    GArray *spokes; /* uint32_t, for each vertex: a half-edge that starts there, or SV_NO_SPOKE */
} SvLinkedMesh;

/* It works on a copy of `mesh`. All edges are plain. */
SvLinkedMesh sv_linked_mesh_new(const SvMesh *mesh, const uint32_t *twins);
void sv_linked_mesh_clear(SvLinkedMesh *linked);

void sv_linked_mesh_set_kind(const SvLinkedMesh *linked, uint32_t half_edge, SvEdgeKind kind);

/* The half-edge, or SV_NO_SPOKE. */
uint32_t sv_linked_mesh_find_edge(const SvLinkedMesh *linked, uint32_t from, uint32_t to);

/* Returns the new vertex. */
uint32_t sv_linked_mesh_split(const SvLinkedMesh *linked, uint32_t half_edge, SvVec3 position);

/* Each returns false, and changes nothing, if the surface would cease to be the same manifold. A collapse
 * removes the vertex at which the half-edge starts. */
bool sv_linked_mesh_collapse(const SvLinkedMesh *linked, uint32_t half_edge);
bool sv_linked_mesh_flip(const SvLinkedMesh *linked, uint32_t half_edge);

static inline uint32_t sv_linked_twin(const SvLinkedMesh *linked, uint32_t half_edge)
{
    return g_array_index(linked->twins, uint32_t, half_edge);
}

static inline SvEdgeKind sv_linked_kind(const SvLinkedMesh *linked, uint32_t half_edge)
{
    return (SvEdgeKind)g_array_index(linked->kinds, uint8_t, half_edge);
}

static inline uint32_t sv_linked_first_spoke(const SvLinkedMesh *linked, uint32_t vertex)
{
    return g_array_index(linked->spokes, uint32_t, vertex);
}

/* Counter-clockwise about the vertex, and SV_NO_SPOKE after the last. */
static inline uint32_t sv_linked_next_spoke(const SvLinkedMesh *linked, uint32_t vertex, uint32_t spoke)
{
    const uint32_t next = sv_linked_twin(linked, sv_half_edge_previous(spoke));
    return next == sv_linked_first_spoke(linked, vertex) ? SV_NO_SPOKE : next;
}

#define SV_EACH_SPOKE(spoke, linked, vertex)                                                                 \
    for (uint32_t spoke = sv_linked_first_spoke(linked, vertex); (spoke) != SV_NO_SPOKE;                     \
         (spoke) = sv_linked_next_spoke(linked, vertex, spoke))

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvLinkedMesh, sv_linked_mesh_clear)
