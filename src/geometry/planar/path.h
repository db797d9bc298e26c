/* What a pen draws: chains of points, with curves divided into straight segments as they come. */
#pragma once

#include "geometry/planar/boolean.h"

typedef struct {
    size_t first, count; /* in the path's points */
    bool closed;
} SvChain;

typedef struct {
    GArray *points; /* SvVec2 */
    GArray *chains; /* SvChain */
    double wanted;  /* how many points were asked for. Those past SV_MAX_REGION_POINTS are not kept */
} SvPath;

/* Part of an ellipse. Angles are in degrees, counter-clockwise. */
typedef struct {
    SvVec2 centre;
    SvVec2 axes[2]; /* from the centre to the points at 0 and 90 degrees */
    double start, sweep;
} SvArc;

SvPath *sv_path_new(void);
void sv_path_free(SvPath *path);

/* Starts a chain. The other functions continue the last one, so this comes first. */
void sv_path_move_to(SvPath *path, SvVec2 to);
void sv_path_line_to(SvPath *path, SvVec2 to);
void sv_path_close(SvPath *path);

/* Curves take equal steps of their parameter. `segments` is a whole number, and may be far too large. */
void sv_path_quadratic_to(SvPath *path, SvVec2 control, SvVec2 to, double segments);
void sv_path_cubic_to(SvPath *path, SvVec2 first_control, SvVec2 second_control, SvVec2 to, double segments);
void sv_path_add_arc(SvPath *path, const SvArc *arc, double segments); /* all but its first point */

SvVec2 sv_arc_point(const SvArc *arc, double degrees);

/* Moves the points from `first` on. */
void sv_path_transform(SvPath *path, size_t first, const SvAffine *transform);

void sv_path_add_to_region(const SvPath *path, SvChain chain, SvRegion *region);

/* Counts points as asked for, and returns whether there is room for them. */
bool sv_path_reserve(SvPath *path, double count);

/* Whether all that was drawn is within the limits of a region. */
bool sv_path_check(const SvPath *path, GError **error);

/* The inside, with every chain closed. Returns NULL when cancelled or past a limit. */
SvRegion *sv_path_fill(const SvPath *path, SvFillRule rule, const SvProgress *progress, GError **error);

static inline SvChain sv_path_chain(const SvPath *path, size_t index)
{
    return g_array_index(path->chains, SvChain, index);
}

static inline SvVec2 *sv_path_points(const SvPath *path, SvChain chain)
{
    return &g_array_index(path->points, SvVec2, chain.first);
}

/* Where the pen is. */
static inline SvVec2 sv_path_end(const SvPath *path)
{
    return g_array_index(path->points, SvVec2, path->points->len - 1);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPath, sv_path_free)
