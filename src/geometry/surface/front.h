/* A render front: the cut through a surface's segment tree at which the last frame was decided. The next
 * frame is nearly the same, so it starts there, and only splits or merges the segments whose verdict changed.
 */
#pragma once

#include "geometry/surface/surface.h"

typedef enum {
    SV_SEGMENT_REJECTED,
    SV_SEGMENT_ACCEPTED,
    SV_SEGMENT_MIXED, /* ask about its children; one with none is accepted */
} SvSegmentVerdict;

typedef SvSegmentVerdict (*SvJudgeFunc)(const SvSegment *segment, gconstpointer camera);

/* Triangles of a surface that follow one another. */
typedef struct {
    uint32_t first, count;
} SvTriangleRange;

typedef struct SvFront SvFront;

/* It keeps a reference to the surface. Segments of `grain` triangles or fewer are not split. */
SvFront *sv_front_new(const SvSurface *surface, uint32_t grain);
void sv_front_free(SvFront *front);

/* The accepted triangles as the longest possible runs, in rising order: an array of SvTriangleRange that is
 * the front's own until the next call. A triangle is left out only when `judge` rejects a segment that holds
 * it. */
const GArray *sv_front_update(SvFront *front, SvJudgeFunc judge, gconstpointer camera);

/* How many segments the last update judged. */
size_t sv_front_count_tests(const SvFront *front);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFront, sv_front_free)
