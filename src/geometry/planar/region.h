/* A flat shape, as closed loops. Once resolved, the loops do not cross, and holes run clockwise. */
#pragma once

#include "geometry/planar/triangulate.h"

typedef struct {
    GArray *points; /* SvVec2: the loops, one after another */
    GArray *sizes;  /* size_t: the number of points in each */
    SvVec3 error;   /* as in SvMesh */
} SvRegion;

SvRegion *sv_region_new(void);
void sv_region_free(SvRegion *region);

/* Fewer than three points add nothing. */
void sv_region_add_loop(SvRegion *region, const SvVec2 *points, size_t count);
void sv_region_append(SvRegion *region, const SvRegion *other);

/* Negates the winding number everywhere. */
void sv_region_reverse(SvRegion *region);

/* Moves the points as if they lay at z = 0, and reverses the loops under a mirror. */
void sv_region_transform(SvRegion *region, const SvAffine *transform);

/* Drops the corners that lie within `tolerance` of the line through their neighbours. */
void sv_region_straighten(SvRegion *region, double tolerance);

/* Divides the longest edges until each loop has `least_points`, or its edges are within `longest_edge`. */
void sv_region_subdivide(SvRegion *region, size_t least_points, double longest_edge);

SvBounds sv_region_bounds(const SvRegion *region);
double sv_region_area(const SvRegion *region);

/* A view of the loops, which lasts until the region changes. */
SvOutlines sv_region_outlines(const SvRegion *region);

static inline SvVec2 sv_region_point(const SvRegion *region, size_t index)
{
    return g_array_index(region->points, SvVec2, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvRegion, sv_region_free)
