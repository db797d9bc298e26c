/* A flat shape, as closed loops. Once resolved, the loops do not cross, and holes run clockwise. */
#pragma once

#include "base/digest.h"
#include "geometry/planar/triangulate.h"

typedef struct {
    GArray *points; /* SvVec2: the loops, one after another */
    GArray *sizes;  /* size_t: the number of points in each */
    SvVec3 error;   /* as in SvMesh */
} SvRegion;

/* docs/limits.md states the same numbers. */
#define SV_MAX_FLAT_COORDINATE 1e18
enum {
    SV_MAX_REGION_POINTS = 10000000,
    SV_MAX_CROSSINGS = 1000000, /* of the edges in one operation */
};

SvRegion *sv_region_new(void);
SvRegion *sv_region_copy(const SvRegion *region);

/* A region is constant once it has a second reference. Freeing it drops one. */
SvRegion *sv_region_ref(const SvRegion *region);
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

/* The largest coordinate, without its sign; infinite when one is not finite. */
double sv_points_magnitude(const SvVec2 *points, size_t count);
double sv_region_magnitude(const SvRegion *region);

/* A distance that hides the rounding of any likely chain of operations on the region. */
double sv_region_noise(const SvRegion *region);

/* Whether so many points, of that magnitude, are within the limits. */
bool sv_region_check_size(double point_count, double magnitude, GError **error);

/* `region` may be NULL. */
void sv_region_digest(const SvRegion *region, SvDigest *digest);

/* A view of the loops, which lasts until the region changes. */
SvOutlines sv_region_outlines(const SvRegion *region);

static inline SvVec2 sv_region_point(const SvRegion *region, size_t index)
{
    return g_array_index(region->points, SvVec2, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvRegion, sv_region_free)
