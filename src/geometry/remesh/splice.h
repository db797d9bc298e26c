/* One closed surface in terms of another that is mostly the same: which triangles go, and what comes in their
 * place. Old vertices keep their numbers, even those that no triangle uses any more, and new ones follow. */
#pragma once

#include "geometry/deform/deformed-mesh.h"

#define SV_NO_SOURCE UINT32_MAX

typedef struct {
    uint32_t first, count;
} SvTriangleRun;

typedef struct {
    SvVec3 position, rest; /* their coordinates are floats */
    uint32_t source;       /* the old triangle that it lies nearest to, or SV_NO_SOURCE */
} SvSpliceVertex;

/* Counted by reference, and constant once shared. */
typedef struct {
    uint32_t old_vertex_count, old_triangle_count;
    GArray *removed;   /* SvTriangleRun, rising */
    GArray *vertices;  /* SvSpliceVertex */
    GArray *triangles; /* SvTriangle */

    /* Of the new surface, as in SvMesh and SvDeformedMesh. */
    SvVec3 error;
    SvBounds rest_bounds;
} SvSplice;

/* One that changes nothing yet. */
SvSplice *sv_splice_new(uint32_t old_vertex_count, uint32_t old_triangle_count);

SvSplice *sv_splice_ref(const SvSplice *splice);
void sv_splice_unref(SvSplice *splice);

/* Whether it can be applied to the mesh, and leaves a closed surface. */
bool sv_splice_fits(const SvSplice *splice, const SvMesh *mesh);

/* The triangles that stay keep their order, and the new ones follow them. */
void sv_splice_apply(const SvSplice *splice, SvDeformedMesh *deformed);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSplice, sv_splice_unref)
