/* Where a closed surface overlaps itself: the places where its winding number is neither 0 nor 1. They are
 * followed from one step of a deformation to the next, at the cost of the triangles near the step.
 *
 * Such a place is enclosed by triangles that cross others, or that have a winding number other than 0 in
 * front of them. So the boxes around the connected clusters of those triangles hold every overlap. */
#pragma once

#include "geometry/block-bounds.h"

/* Constant, and counted by reference. */
typedef struct SvOverlaps SvOverlaps;

/* `blocks` are the mesh's boxes, from geometry/block-bounds.h. */
SvOverlaps *sv_overlaps_new(const SvMesh *mesh, const SvBlockBounds *blocks);

/* Those of `mesh`, in which the `count` triangles of `changed` have been moved or added since `before`.
 * `bounds` holds them, both as they were and as they are. */
SvOverlaps *sv_overlaps_new_after(const SvOverlaps *before, const SvMesh *mesh, const SvBlockBounds *blocks,
                                  const uint32_t *changed, size_t count, SvBounds bounds);

SvOverlaps *sv_overlaps_ref(const SvOverlaps *overlaps);
void sv_overlaps_unref(SvOverlaps *overlaps);

/* SvBounds: outside all of them, the winding number is 0 or 1. */
const GArray *sv_overlaps_boxes(const SvOverlaps *overlaps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvOverlaps, sv_overlaps_unref)
