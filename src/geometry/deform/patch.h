/* The part of a deformed mesh that one step works on, cut out so that the step costs nothing for the rest. */
#pragma once

#include "geometry/deform/deformed-mesh.h"

/* Where a point of the surface lies when it is no part of the solid's boundary. */
typedef enum {
    SV_TRIMMED_INSIDE = 1 << 0,  /* between two interior components */
    SV_TRIMMED_OUTSIDE = 1 << 1, /* between two exterior ones */
} SvTrimmed;

enum {
    SV_BRUSH_SIDES = 2,     /* a brush and its mirror image */
    SV_PATCH_GRAIN = 16384, /* the vertices or facets that one thread takes at a time */
};

typedef struct {
    SvVec3 before, rest;
    SvVec3 drift;                 /* a straight move, on top of what the step's field does */
    double reach[SV_BRUSH_SIDES]; /* its distances from the brush, along the surface */
    double freedom;               /* the share of its move that it makes; a lock lowers it from 1 */
    SvVertexParents parents;      /* of a new vertex, by the deformed mesh's numbers */
    float mask;                   /* the share of its move that it does not make */
    uint32_t id;                  /* its number in the deformed mesh, once the patch is applied */
    uint8_t generation;           /* how many splits of this patch lie behind it */
    uint8_t trimmed;              /* SvTrimmed flags */
} SvPatchVertex;

typedef struct {
    SvTriangle triangle;       /* of the patch's vertices */
    SvPackedNormal normals[3]; /* before the step */
    uint32_t origin;
} SvPatchFacet;

typedef struct {
    GArray *vertices;   /* SvPatchVertex */
    GArray *old_facets; /* SvPatchFacet: the deformed mesh's triangles, each with its number there as the
                           origin */
    GArray *facets;     /* SvPatchFacet: what refinement made of those, in their order; the origin is an index
                           there */
    uint32_t next_id;
    uint32_t first_added_id; /* vertices from this one on came from refinement, in this step or before */
    bool has_plain_normals;  /* as in SvDeformedMesh */
} SvPatch;

/* `triangles` holds the uint32_t numbers of different triangles of the deformed mesh. */
SvPatch *sv_patch_cut(const SvDeformedMesh *deformed, const GArray *triangles);
SvPatch *sv_patch_cut_whole(const SvDeformedMesh *deformed);
SvPatch *sv_patch_copy(const SvPatch *patch);
void sv_patch_free(SvPatch *patch);

/* Drops the facets that are neither split nor moved, or all of them when nothing moves, and the vertices that
 * only they use. `moves` has an entry for each vertex. */
void sv_patch_prune(SvPatch *patch, const bool *moves);

/* The vertex that would split an edge, with no number yet. */
SvPatchVertex sv_patch_vertex_between(const SvPatchVertex *a, const SvPatchVertex *b, double fraction);

/* Gives a new vertex its number, and returns its index. It moves the array of vertices. */
uint32_t sv_patch_add_vertex(SvPatch *patch, SvPatchVertex vertex);

/* The facets as a mesh, where they were before the step. */
SvMesh *sv_patch_mesh(const SvPatch *patch);

static inline SvPatchVertex *sv_patch_vertex(const SvPatch *patch, size_t index)
{
    return &g_array_index(patch->vertices, SvPatchVertex, index);
}

static inline SvPatchFacet *sv_patch_facet(const SvPatch *patch, size_t index)
{
    return &g_array_index(patch->facets, SvPatchFacet, index);
}

static inline SvPatchFacet *sv_patch_old_facet(const SvPatch *patch, size_t index)
{
    return &g_array_index(patch->old_facets, SvPatchFacet, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPatch, sv_patch_free)
