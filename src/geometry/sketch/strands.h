/* The curves of a solved sketch as chains of straight segments, with its corners rounded. */
#pragma once

#include "geometry/planar/fineness.h"
#include "geometry/planar/path.h"
#include "geometry/sketch/sketch.h"

typedef struct {
    SvEntityId entity; /* for a rounded corner, its point */
    GArray *points;    /* SvVec2, at least two. A loop ends with its first */
    uint32_t ends[2];  /* strands are joined where they have the same number here */
    bool is_guide;
    bool is_open; /* it is part of no loop; see loops.h */
} SvStrand;

typedef struct {
    GArray *all;        /* SvStrand */
    uint32_t end_count; /* ends have numbers below this */
    GArray *unrounded;  /* SvEntityId: the points whose rounding does not fit */
} SvStrands;

/* Drawings and offsets get none. Returns NULL past a limit. */
SvStrands *sv_strands_new(const SvSketch *sketch, SvFineness fineness, GError **error);
void sv_strands_free(SvStrands *strands);

SvBounds sv_strands_bounds(const SvStrands *strands);

/* Adds a closed strand, joined to no other, for each of the region's loops. */
void sv_strands_add_region(SvStrands *strands, SvEntityId entity, const SvRegion *region);

/* The arc that turns by `sweep` degrees on its way. `sweep` is not 0. */
SvArc sv_arc_between(SvVec2 from, SvVec2 to, double sweep);

static inline SvStrand *sv_strand(const SvStrands *strands, size_t index)
{
    return &g_array_index(strands->all, SvStrand, index);
}

/* The point that is `steps` along a strand from one of its ends, which is 0 or 1. */
static inline SvVec2 *sv_strand_point(const SvStrand *strand, int end, size_t steps)
{
    return &g_array_index(strand->points, SvVec2, end == 0 ? steps : strand->points->len - 1 - steps);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvStrands, sv_strands_free)
