#include <cmath>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <polyclipping/clipper.hpp>

extern "C" {
#include "base/error.h"
#include "geometry/planar/clipper.h"
}

namespace cl = ClipperLib;

namespace
{

constexpr int GRID_BITS = 42;

/* A corner is mitred until its tip is this many times the distance away. Even that fits Clipper's 62 bits. */
constexpr double MITRE_LIMIT = 500000;

class Grid
{
  public:
    explicit Grid(double largest_coordinate)
    {
        int exponent = 0;
        std::frexp(largest_coordinate, &exponent);
        scale = std::ldexp(1.0, GRID_BITS - MAX(exponent, -900));
    }

    double length(double distance) const
    {
        return distance * scale;
    }

    cl::Path path(const SvVec2 *points, size_t count) const
    {
        cl::Path result(count);
        for (size_t i = 0; i < count; i++)
            result[i] = {std::llrint(points[i].x * scale), std::llrint(points[i].y * scale)};
        return result;
    }

    cl::Paths paths(const SvRegion *region) const
    {
        const SvOutlines loops = sv_region_outlines(region);
        cl::Paths result;
        for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
            result.push_back(path(loops.points + first, loops.sizes[loop]));
        return result;
    }

    SvRegion *new_region(const cl::Paths &loops) const
    {
        SvRegion *region = sv_region_new();
        std::vector<SvVec2> points;
        for (const cl::Path &loop : loops) {
            points.clear();
            for (const cl::IntPoint &point : loop)
                points.push_back({double(point.X) / scale, double(point.Y) / scale});
            sv_region_add_loop(region, points.data(), points.size());
        }
        return region;
    }

  private:
    double scale;
};

cl::PolyFillType fill_type(SvFillRule rule)
{
    return rule == SV_FILL_EVEN_ODD  ? cl::pftEvenOdd
           : rule == SV_FILL_NONZERO ? cl::pftNonZero
                                     : cl::pftPositive;
}

cl::JoinType join_type(SvJoin join)
{
    return join == SV_JOIN_ROUND ? cl::jtRound : join == SV_JOIN_MITRE ? cl::jtMiter : cl::jtSquare;
}

cl::EndType end_type(SvCap cap)
{
    switch (cap) {
    case SV_CAP_BUTT:
        return cl::etOpenButt;
    case SV_CAP_ROUND:
        return cl::etOpenRound;
    case SV_CAP_SQUARE:
        return cl::etOpenSquare;
    default:
        return cl::etClosedLine;
    }
}

SvRegion *new_offset(const Grid &grid, const cl::Paths &paths, const SvOffset *offset, cl::EndType end,
                     double mitre_limit)
{
    const double distance = grid.length(offset->distance);
    /* With 6, 10, 14... sides a right angle takes a whole number of steps and a half, so the last bit of this
     * decides how many. It is OpenSCAD's. */
    const double cosine = offset->sides == 6 ? std::sqrt(0.75) : sv_cos_degrees(180 / offset->sides);
    const double sagitta = std::fabs(distance) * (1 - cosine);
    cl::ClipperOffset clipper(mitre_limit,
                              offset->join == SV_JOIN_ROUND || end == cl::etOpenRound ? sagitta : 1);
    clipper.AddPaths(paths, join_type(offset->join), end);
    cl::Paths result;
    clipper.Execute(result, distance);
    return grid.new_region(result);
}

SvRegion *fail(GError **error)
{
    g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("the outlines are too tangled to resolve"));
    return nullptr;
}

} // namespace

SvRegion *sv_clipper_resolve(const SvRegion *loops, SvFillRule rule, GError **error)
try {
    const Grid grid(sv_region_magnitude(loops));
    cl::Clipper clipper;
    cl::Paths result;
    if (clipper.AddPaths(grid.paths(loops), cl::ptSubject, true) &&
        !clipper.Execute(cl::ctUnion, result, fill_type(rule)))
        return fail(error);
    return grid.new_region(result);
} catch (const std::exception &) {
    return fail(error);
}

SvRegion *sv_clipper_offset(const SvRegion *region, const SvOffset *offset, GError **error)
try {
    const Grid grid(sv_region_magnitude(region) + std::fabs(offset->distance));
    return new_offset(grid, grid.paths(region), offset, cl::etClosedPolygon, MITRE_LIMIT);
} catch (const std::exception &) {
    return fail(error);
}

SvRegion *sv_clipper_stroke(const SvVec2 *points, size_t count, const SvOffset *offset, SvCap cap,
                            GError **error)
try {
    const Grid grid(sv_points_magnitude(points, count) + offset->distance);
    return new_offset(grid, {grid.path(points, count)}, offset, end_type(cap), 2);
} catch (const std::exception &) {
    return fail(error);
}
