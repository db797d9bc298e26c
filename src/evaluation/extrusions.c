#include "evaluation/extrusions.h"

#include "base/error.h"
#include "evaluation/regions.h"
#include "geometry/shapes/extrude.h"

#define RADIANS (G_PI / 180)

/* OpenSCAD cuts flat shapes to multiples of this. */
#define OPENSCAD_GRID 0x1p-16

/* This, new_extrusion() and new_revolution() give NULL for nothing. */
static SvMesh *new_slab(const SvTask *task, const SvRegion *region, double height)
{
    return height > 0 && region->points->len > 0 && sv_task_afford(task, 4.0 * region->points->len)
               ? sv_mesh_new_extrusion(region, &(SvExtrusion){.height = height, .scale = {1, 1}, .slices = 1})
               : NULL;
}

void sv_make_slab(const SvTask *task, double height)
{
    g_autoptr(SvProduct) flat = sv_task_require(task, task->node, SV_GOAL_REGION);
    sv_task_add_mesh(task, new_slab(task, flat->region, height));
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

/* The length of the outermost point's path, seen from above. */
static double twisted_length(const SvRegion *region, const SvExtrusion *extrusion)
{
    const double radius = reach_of(region, (SvVec2){1, 1}), angle = fabs(extrusion->twist) * RADIANS;
    const double scale = extrusion->scale.x;
    if (scale != extrusion->scale.y || scale == 1)
        return radius * angle;
    const double shrink = scale > 1 ? 1 / scale : scale, pitch = radius * (1 - shrink) / angle;
    return pitch * (spiral_length(radius / pitch) - spiral_length(shrink * radius / pitch));
}

/* Of an extrusion that twists, or tapers unevenly. */
static double count_slices(const SvShape *shape, const SvRegion *region, const SvExtrusion *extrusion)
{
    const double count = shape->fineness.count, twist = fabs(extrusion->twist);
    const double degrees = fmax(0.01, shape->fineness.angle), length = fmax(0.01, shape->fineness.length);
    if (shape->extrusion.slices > 0)
        return shape->extrusion.slices;
    if (twist > 0 && count > 0)
        return ceil(fmax(twist / 120, twist * count / 360));
    if (twist > 0)
        return ceil(
            fmax(twist / 120, fmin(twist / degrees,
                                   hypot(twisted_length(region, extrusion), extrusion->height) / length)));
    const double sideways = reach_of(region, (SvVec2){extrusion->scale.x - 1, extrusion->scale.y - 1});
    return count > 0 ? floor(count) : ceil(hypot(sideways, extrusion->height) / length);
}

/* Bent walls depend on every corner of the outline. OpenSCAD drops those that are nearly straight on its
 * grid, and newer versions then add their own. */
static void prepare_for_bending(const SvTask *task, const SvShape *shape, SvRegion *region)
{
    const double straight = hypot(region->error.x, region->error.y) + OPENSCAD_GRID;
    sv_region_straighten(region, fmin(straight, 1e-6 * sv_bounds_diagonal(sv_region_bounds(region))));

    double least = shape->extrusion.segments, longest = 0;
    if (least == 0 && shape->finer && shape->fineness.count > 0) {
        least = shape->fineness.count;
    } else if (least == 0 && shape->finer) {
        least = ceil(360 / fmax(0.01, shape->fineness.angle));
        longest = shape->fineness.length;
    }
    if (least > 3 && sv_task_afford(task, least * region->sizes->len))
        sv_region_subdivide(region, (size_t)least, longest);
}

static SvMesh *new_extrusion(const SvTask *task, const SvRegion *profile)
{
    const SvShape *shape = &task->node->shape;
    const SvVec2 scale = {fmax(0, shape->extrusion.top_scale.x), fmax(0, shape->extrusion.top_scale.y)};
    SvExtrusion extrusion = {.height = shape->height, .twist = shape->degrees, .scale = scale};
    g_autoptr(SvRegion) region = sv_region_copy(profile);
    if (!(extrusion.height > 0) || region->points->len == 0)
        return NULL;

    const bool bent = extrusion.twist != 0 || scale.x != scale.y;
    const double slices = bent ? fmax(1, count_slices(shape, region, &extrusion)) : 1;
    if (bent)
        prepare_for_bending(task, shape, region);
    if (!sv_task_afford(task, 2 * (slices + 1) * (region->points->len + 1)))
        return NULL;
    extrusion.slices = (int)slices;
    SvMesh *mesh = sv_mesh_new_extrusion(region, &extrusion);
    const SvAffine lowering = sv_affine_translation(sv_vec3(0, 0, -shape->height / 2));
    if (shape->centred)
        sv_mesh_transform(mesh, &lowering);
    return mesh;
}

/* Puts on the axis what rounding left a hair beside it. */
static void snap_to_axis(SvRegion *region)
{
    const double reach = region->error.x + sv_region_noise(region);
    for (guint i = 0; i < region->points->len; i++)
        if (fabs(sv_region_point(region, i).x) <= reach)
            g_array_index(region->points, SvVec2, i).x = 0;
}

static SvMesh *new_revolution(const SvTask *task, const SvRegion *profile)
{
    const SvShape *shape = &task->node->shape;
    g_autoptr(SvRegion) region = sv_region_copy(profile);
    snap_to_axis(region);
    const SvBounds bounds = sv_region_bounds(region);
    if (sv_bounds_is_empty(bounds) || shape->degrees == 0)
        return NULL;
    if (bounds.min.x < -OPENSCAD_GRID && bounds.max.x > OPENSCAD_GRID) {
        sv_task_remark(task, task->node, _("a profile on both sides of the axis is left out, as in OpenSCAD"),
                       false);
        return NULL;
    }
    const double degrees = fabs(shape->degrees) >= 360 ? 360 : shape->degrees;
    const double share =
        sv_fineness_sides(shape->fineness, fmax(bounds.max.x, -bounds.min.x)) * fabs(degrees) / 360;
    const double steps = fmax(1, shape->finer ? ceil(share) : floor(share));
    return sv_task_afford(task, 2 * (steps + 1) * region->points->len)
               ? sv_mesh_new_revolution(region, shape->revolution.start, degrees, (int)steps)
               : NULL;
}

void sv_make_extrusion(const SvTask *task)
{
    g_autoptr(SvRegion) profile = sv_unite_flat_operands(task);
    sv_task_add_mesh(task, new_extrusion(task, profile));
}

void sv_make_revolution(const SvTask *task)
{
    g_autoptr(SvRegion) profile = sv_unite_flat_operands(task);
    sv_task_add_mesh(task, new_revolution(task, profile));
}

void sv_make_swept_leaf(const SvTask *task)
{
    const SvNode *node = task->node;
    g_auto(SvSweptShape) swept = {0};
    if (!sv_task_shape_swept(task, &swept))
        return;
    SvMesh *mesh = node->kind == SV_NODE_LABEL             ? new_slab(task, swept.region, node->shape.height)
                   : node->kind == SV_NODE_EXTRUDED_SKETCH ? new_extrusion(task, swept.region)
                                                           : new_revolution(task, swept.region);
    if (mesh)
        sv_mesh_transform(mesh, &swept.placing);
    sv_task_add_mesh(task, mesh);
}
