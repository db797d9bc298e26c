#include "formats/csg/sweeps.h"

#include "formats/csg/flats.h"
#include "formats/csg/rounding.h"
#include "geometry/shapes/extrude.h"

#define RADIANS (G_PI / 180)

static double finite_or(const SvCsgValue *value, double otherwise)
{
    return isfinite(sv_csg_number(value, NAN)) ? value->number : otherwise;
}

static double argument(const SvCsgNode *node, const char *name, double otherwise)
{
    return finite_or(sv_csg_argument(node, name), otherwise);
}

static SvVec3 direction_of(const SvCsgNode *node)
{
    const SvCsgValue *v = sv_csg_argument(node, "v");
    return sv_vec3_unit(sv_vec3(finite_or(sv_csg_item(v, 0), 0), finite_or(sv_csg_item(v, 1), 0),
                                finite_or(sv_csg_item(v, 2), 1)));
}

static SvExtrusion extrusion_of(const SvCsgNode *node)
{
    const SvCsgValue *scale = sv_csg_argument(node, "scale");
    return (SvExtrusion){.height = finite_or(sv_csg_main_argument(node, "height"), 0) * direction_of(node).z,
                         .twist = argument(node, "twist", 0),
                         .scale = {fmax(0, finite_or(sv_csg_component(scale, 0), 1)),
                                   fmax(0, finite_or(sv_csg_component(scale, 1), 1))}};
}

bool sv_csg_extrusion_stays_convex(const SvCsgNode *node)
{
    const SvExtrusion extrusion = extrusion_of(node);
    return extrusion.twist == 0 && extrusion.scale.x == extrusion.scale.y;
}

bool sv_csg_slab(const SvCsgNode *node, SvSlab *slab)
{
    const SvExtrusion extrusion = extrusion_of(node);
    const bool centred = sv_csg_is_true(sv_csg_argument(node, "center"));
    *slab =
        (SvSlab){.bottom = centred ? -extrusion.height / 2 : 0,
                 .height = extrusion.height,
                 .error = sv_csg_rounding(sv_csg_main_argument(node, "height"), false) / (centred ? 2 : 1)};
    return sv_csg_extrusion_stays_convex(node) && extrusion.scale.x == 1 && direction_of(node).z == 1;
}

/* The largest distance from the origin, after scaling by `factors`. */
static double reach_of(const SvRegion *region, SvVec2 factors)
{
    double reach = 0;
    for (guint i = 0; i < region->points->len; i++)
        reach = fmax(
            reach, hypot(sv_region_point(region, i).x * factors.x, sv_region_point(region, i).y * factors.y));
    return reach;
}

/* The length of the Archimedean spiral r = t from its centre to the angle t. */
static double spiral_length(double t)
{
    return (t * sqrt(1 + t * t) + asinh(t)) / 2;
}

/* How far the outermost point travels, seen from above. */
static double twisted_length(const SvRegion *region, const SvExtrusion *extrusion)
{
    const double radius = reach_of(region, (SvVec2){1, 1}), angle = fabs(extrusion->twist) * RADIANS;
    const double scale = extrusion->scale.x;
    if (scale != extrusion->scale.y || scale == 1)
        return radius * angle;
    const double shrink = scale > 1 ? 1 / scale : scale, pitch = radius * (1 - shrink) / angle;
    return pitch * (spiral_length(radius / pitch) - spiral_length(shrink * radius / pitch));
}

static double slices_of(const SvCsgNode *node, const SvRegion *region, const SvExtrusion *extrusion)
{
    const double count = argument(node, "$fn", 0), twist = fabs(extrusion->twist);
    const double degrees = fmax(0.01, argument(node, "$fa", 12)),
                 length = fmax(0.01, argument(node, "$fs", 2));
    if (argument(node, "slices", 0) >= 1)
        return floor(argument(node, "slices", 0));
    if (twist > 0 && count > 0)
        return ceil(fmax(twist / 120, twist * count / 360));
    if (twist > 0)
        return ceil(
            fmax(twist / 120, fmin(twist / degrees,
                                   hypot(twisted_length(region, extrusion), extrusion->height) / length)));
    if (extrusion->scale.x == extrusion->scale.y)
        return 1;
    const double sideways = reach_of(region, (SvVec2){extrusion->scale.x - 1, extrusion->scale.y - 1});
    return count > 0 ? floor(count) : ceil(hypot(sideways, extrusion->height) / length);
}

/* Bent walls depend on every corner of the outline. OpenSCAD drops those that are nearly straight on its
 * grid, and newer versions then add their own. */
static void prepare_for_bending(SvConversion *conversion, const SvCsgNode *node, SvRegion *region)
{
    const double straight = hypot(region->error.x, region->error.y) + 0x1p-16;
    sv_region_straighten(region, fmin(straight, 1e-6 * sv_bounds_diagonal(sv_region_bounds(region))));

    const double count = argument(node, "segments", conversion->newer ? argument(node, "$fn", 0) : 0);
    const bool automatic = conversion->newer && count <= 0 && isnan(argument(node, "segments", NAN));
    const double least = automatic ? ceil(360 / fmax(0.01, argument(node, "$fa", 12))) : count;
    if (least > 3 && sv_conversion_afford(conversion, node, least * region->sizes->len))
        sv_region_subdivide(region, (size_t)fmin(least, SV_MAX_TRIANGLES),
                            automatic ? argument(node, "$fs", 2) : 0);
}

SvMesh *sv_csg_linear_extrusion(SvConversion *conversion, const SvCsgNode *node)
{
    SvExtrusion extrusion = extrusion_of(node);
    g_autoptr(SvRegion) region = sv_csg_operands_region(conversion, node);
    const bool bent = !sv_csg_extrusion_stays_convex(node);
    const double slices = bent ? fmax(1, slices_of(node, region, &extrusion)) : 1;
    if (bent)
        prepare_for_bending(conversion, node, region);
    if (!(extrusion.height > 0) || region->points->len == 0 ||
        !sv_conversion_afford(conversion, node, 2 * (slices + 1) * region->points->len))
        return NULL;
    extrusion.slices = (int)slices;
    SvMesh *mesh = sv_mesh_new_extrusion(region, &extrusion);

    SvSlab slab;
    sv_csg_slab(node, &slab);
    const SvCsgValue *scale = sv_csg_argument(node, "scale");
    const double across =
        reach_of(region, (SvVec2){sv_csg_rounding(sv_csg_component(scale, 0), false),
                                  sv_csg_rounding(sv_csg_component(scale, 1), false)}) +
        reach_of(region, extrusion.scale) * sv_csg_rounding(sv_csg_argument(node, "twist"), false) * RADIANS;
    mesh->error = sv_vec3_add(mesh->error, sv_vec3(across, across, slab.error));

    const SvVec3 up = sv_vec3_scale(direction_of(node), 1 / direction_of(node).z);
    const SvAffine lean = {
        {{1, 0, up.x, up.x * slab.bottom}, {0, 1, up.y, up.y * slab.bottom}, {0, 0, 1, slab.bottom}}};
    sv_mesh_transform(mesh, &lean);
    return mesh;
}

/* Puts on the axis what rounding left a hair beside it. */
static void snap_to_axis(SvRegion *region)
{
    for (guint i = 0; i < region->points->len; i++)
        if (fabs(sv_region_point(region, i).x) <= region->error.x + 1e-12)
            g_array_index(region->points, SvVec2, i).x = 0;
}

SvMesh *sv_csg_revolution(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvRegion) region = sv_csg_operands_region(conversion, node);
    snap_to_axis(region);
    const SvBounds bounds = sv_region_bounds(region);
    double degrees = argument(node, "angle", 360), start = argument(node, "start", NAN);
    if (sv_bounds_is_empty(bounds) || degrees == 0)
        return NULL;
    if (bounds.min.x < -0x1p-16 && bounds.max.x > 0x1p-16) {
        sv_conversion_warn(conversion, node,
                           _("a profile on both sides of the axis is left out, as in OpenSCAD"));
        return NULL;
    }
    degrees = fabs(degrees) >= 360 ? 360 : degrees;
    if (isnan(start))
        start = degrees == 360 ? 180 : 0;

    const double radius = fmax(bounds.max.x, -bounds.min.x);
    const double share = sv_conversion_sides(conversion, node, radius) * fabs(degrees) / 360;
    const double steps = fmax(1, conversion->newer ? ceil(share) : floor(share));
    if (!sv_conversion_afford(conversion, node, 2 * (steps + 1) * region->points->len))
        return NULL;
    SvMesh *mesh = sv_mesh_new_revolution(region, start, degrees, (int)steps);
    const double across = radius * RADIANS *
                          (sv_csg_rounding(sv_csg_argument(node, "angle"), false) +
                           sv_csg_rounding(sv_csg_argument(node, "start"), false));
    mesh->error = sv_vec3_add(mesh->error, sv_vec3(across, across, 0));
    return mesh;
}
