#include "geometry/planar/offset.h"

#include "geometry/planar/clipper.h"
#include "geometry/planar/snap.h"
#include "geometry/planar/untangle.h"
#include "geometry/planar/vec2.h"

/* Fewer edges cannot cross often enough to matter. */
enum {
    FEWEST_WORTH_COUNTING = 1000
};

/* Adds the curve that Clipper starts from, but for its arcs: each edge moved sideways, and tied back to its
 * corner where it runs into the next. Returns the sum of the turns that open a gap, in radians. */
static double add_moved_edges(SvRegion *curves, const SvVec2 *points, size_t count, double distance)
{
    g_autoptr(GArray) curve = g_array_new(false, false, sizeof(SvVec2));
    double opened = 0;
    for (size_t i = 0; i < count; i++) {
        const SvVec2 corner = points[(i + 1) % count], in = sv_vec2_sub(corner, points[i]);
        const SvVec2 out = sv_vec2_sub(points[(i + 2) % count], corner);
        const double length = sv_vec2_length(in);
        if (length == 0)
            continue;
        const double turn = atan2(sv_vec2_cross(in, out), sv_vec2_dot(in, out));
        const SvVec2 shift = sv_vec2_scale((SvVec2){in.y, -in.x}, distance / length);
        const SvVec2 moved[] = {sv_vec2_add(points[i], shift), sv_vec2_add(corner, shift), corner};
        g_array_append_vals(curve, moved, turn * distance < 0 ? 3 : 2);
        opened += turn * distance < 0 ? 0 : fabs(turn);
    }
    sv_region_add_loop(curves, (const SvVec2 *)curve->data, curve->len);
    return opened;
}

/* Refuses what would keep Clipper busy for long, since it cannot be stopped. */
static bool is_affordable(const SvOutlines *loops, size_t point_count, const SvOffset *offset,
                          bool both_sides, const SvProgress *progress, GError **error)
{
    const double magnitude = sv_points_magnitude(loops->points, point_count) + fabs(offset->distance);
    const double sides = offset->join == SV_JOIN_ROUND || both_sides ? offset->sides : 0;
    if (!sv_region_check_size(sides, magnitude, error))
        return false;
    if (point_count < FEWEST_WORTH_COUNTING && sides < FEWEST_WORTH_COUNTING)
        return true;
    g_autoptr(SvRegion) curves = sv_region_new();
    double opened = 0;
    const SvVec2 *points = loops->points;
    for (size_t loop = 0; loop < loops->count; points += loops->sizes[loop++]) {
        opened += add_moved_edges(curves, points, loops->sizes[loop], offset->distance);
        if (both_sides)
            opened += add_moved_edges(curves, points, loops->sizes[loop], -offset->distance);
    }
    if (!sv_region_check_size(curves->points->len + sides * opened / (2 * G_PI), magnitude, error))
        return false;
    SvMeetings meetings;
    g_autoptr(SvRegion) counted = sv_region_new_snapped(curves, 0, &meetings, progress, error);
    return counted != NULL;
}

SvRegion *sv_region_new_offset(const SvRegion *region, const SvOffset *offset, const SvProgress *progress,
                               GError **error)
{
    if (offset->distance == 0 || region->points->len == 0)
        return sv_region_copy(region);
    const SvVec3 size = sv_bounds_size(sv_region_bounds(region));
    if (offset->join == SV_JOIN_ROUND && -offset->distance > fmin(size.x, size.y))
        return sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    if (!is_affordable(&loops, region->points->len, offset, false, progress, error))
        return NULL;
    SvRegion *moved = sv_region_untangle(sv_clipper_offset(region, offset, error), true, progress, error);
    if (moved)
        moved->error = region->error;
    return moved;
}

SvRegion *sv_region_new_stroke(const SvVec2 *points, size_t count, const SvOffset *offset, SvCap cap,
                               const SvProgress *progress, GError **error)
{
    if (!is_affordable(&(SvOutlines){(SvVec2 *)points, &count, 1}, count, offset, true, progress, error))
        return NULL;
    return sv_region_untangle(sv_clipper_stroke(points, count, offset, cap, error), true, progress, error);
}
