/* Finds what two surfaces have in common. The later one's coordinates are floats, so a vertex of the earlier
 * is the same as one that it rounds to. */
#pragma once

#include "geometry/remesh/splice.h"

/* For each vertex of `after`, the first such vertex of `before`, or SV_NO_SOURCE. Free it with g_free(). */
uint32_t *sv_mesh_match_vertices(const SvMesh *before, const SvMesh *after);

/* The new vertices take their rest positions from the triangles that go. */
SvSplice *sv_splice_new_between(const SvDeformedMesh *before, const SvMesh *after);
