/* The points where the result's edges begin and end, which is all that the cells find.
 *
 * An edge of the result lies on a line: an edge of a face, or the segment where two faces cross. A mark is a
 * point of a line at which the faces' states beside the line change. */
#pragma once

#include "solid/cutting/predicates.h"
#include "solid/formula.h"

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

/* The materials around a line. Bit 0 of the index says above the face, and bit 1 above the other. Along a
 * face's own edge only the first two are set. */
typedef struct {
    SvMaterial at[4];
} SvQuadrants;

/* The states beside a line, each seen from above its face. The two of a face are 0 when they would be equal.
 */
typedef struct {
    SvState left[2], right[2]; /* of the face, and of the other */
} SvFlanks;

static inline SvFlanks sv_flanks(SvQuadrants quadrants)
{
    const SvMaterial *at = quadrants.at;
    SvFlanks flanks = {{sv_state(at[0], at[1]), sv_state(at[1], at[3])},
                       {sv_state(at[2], at[3]), sv_state(at[0], at[2])}};
    for (int i = 0; i < 2; i++)
        if (flanks.left[i] == flanks.right[i])
            flanks.left[i] = flanks.right[i] = 0;
    return flanks;
}

static inline bool sv_flanks_differ(SvFlanks a, SvFlanks b)
{
    return ((a.left[0] ^ b.left[0]) | (a.left[1] ^ b.left[1]) | (a.right[0] ^ b.right[0]) |
            (a.right[1] ^ b.right[1])) != 0;
}

/* The face's state along its own edge. */
static inline SvState sv_edge_state(SvQuadrants quadrants)
{
    return sv_state(quadrants.at[0], quadrants.at[1]);
}

/* Stands in place of the other face for the edge that starts at corner 0, 1 or 2. */
#define SV_OWN_EDGE(corner) (UINT32_MAX - 2 + (corner))

typedef struct {
    /* The line runs along the cross product of their normals, and `face` has the lower number. */
    uint32_t face, other;
    uint32_t point;
    uint32_t crosser; /* the face that cuts the line here; SV_NO_INDEX at the segment's own ends */
    bool rising;      /* the line goes from below that face to above it; or this is the segment's start */
    SvQuadrants before, after;
} SvLineMark;

/* A component's state at the start of its first half-edge, where that is not 0. */
typedef struct {
    uint32_t component;
    SvState state;
} SvSeed;

typedef struct {
    SV_ARRAY(SvPoint) points;
    SV_ARRAY(SvLineMark) marks;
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
