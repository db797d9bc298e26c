/* The points where the result's edges begin and end, which is all that the cells find.
 *
 * An edge of the result lies on a line: an edge of a face, or the segment where two faces cross. A mark is a
 * point of a line at which the faces' states beside the line change. */
#pragma once

#include "solid/cutting/formula.h"
#include "solid/cutting/predicates.h"

/* What a piece of a face divides: the material below it in the low half, and that above it in the high half;
 * or 0 when they are the same. Differences of states wrap round, and can be added up. */
typedef uint64_t SvState;

static inline SvState sv_state(SvMaterial below, SvMaterial above)
{
    return below == above ? 0 : (uint64_t)above << 32 | (uint32_t)below;
}

static inline SvMaterial sv_state_material(SvState state, bool above)
{
    return (SvMaterial)(above ? state >> 32 : state);
}

/* A face's states beside a line, seen from above. Both are 0 when they would be equal. */
typedef struct {
    SvState left, right;
} SvFlanks;

/* Stands in place of the other face for the edge that starts at corner 0, 1 or 2. */
#define SV_OWN_EDGE(corner) (UINT32_MAX - 2 + (corner))

typedef struct {
    /* The line runs along the cross product of their normals, and `face` has the lower number. */
    uint32_t face, other;
    uint32_t point;
    uint32_t crosser; /* the face that cuts the line here; SV_NO_INDEX at the segment's own ends */
    bool rising;      /* the line goes from below that face to above it; or this is the segment's start */
    SvFlanks before[2], after[2]; /* of `face` and of `other` */
} SvMark;

/* A patch's state at the start of its first half-edge, where that is not 0. */
typedef struct {
    uint32_t patch;
    SvState state;
} SvSeed;

typedef struct {
    SV_ARRAY(SvPoint) points;
    SV_ARRAY(SvMark) marks;
    SV_ARRAY(SvSeed) seeds;
    uint32_t *starts; /* once the marks are grouped by face: where those of each begin, and their end */
} SvMarks;

static inline void sv_marks_clear(SvMarks *marks)
{
    g_free(marks->points.items);
    g_free(marks->marks.items);
    g_free(marks->seeds.items);
    g_free(marks->starts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvMarks, sv_marks_clear)
