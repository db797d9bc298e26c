#include "evaluation/regions.h"

#include "base/error.h"
#include "evaluation/solids.h"
#include "geometry/planar/boolean.h"
#include "geometry/planar/offset.h"
#include "geometry/planar/projection.h"
#include "geometry/shapes/hull.h"
#include "model/text.h"

SvAffine sv_affine_in_plane(const SvAffine *map)
{
    const double(*m)[4] = map->m;
    return (SvAffine){{{m[0][0], m[0][1], 0, m[0][3]}, {m[1][0], m[1][1], 0, m[1][3]}, {0, 0, 1, 0}}};
}

/* `region` under the plane part of `map`. It is empty when that is singular. */
static SvRegion *new_placed(const SvRegion *region, const SvAffine *map, SvVec3 added_error)
{
    const SvAffine in_plane = sv_affine_in_plane(map);
    g_autoptr(SvRegion) placed = sv_region_copy(region);
    sv_region_transform(placed, &in_plane);
    placed->error = sv_vec3_add(sv_affine_extent(&in_plane, region->error), added_error);
    placed->error.z = 0;
    const bool sound = isnormal(sv_affine_determinant(&in_plane)) &&
                       isfinite(sv_region_area(placed) + sv_vec3_length(placed->error));
    return sound ? g_steal_pointer(&placed) : sv_region_new();
}

static GPtrArray *new_region_array(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
}

/* The regions of the operands, in the node's space. A solid one counts as empty. */
static GPtrArray *operand_regions(const SvTask *task)
{
    const SvNode *node = task->node;
    g_autofree SvRequest *requests = g_new(SvRequest, node->child_count);
    size_t count = 0;
    for (size_t i = 0; i < node->child_count; i++)
        if (sv_node_is_operand(node->children[i]))
            requests[count++] = (SvRequest){.node = node->children[i], .goal = SV_GOAL_REGION};

    g_autoptr(GPtrArray) products = sv_task_require_all(task, requests, count);
    GPtrArray *regions = new_region_array();
    for (int copy = 0; copy < sv_node_copy_count(node); copy++) {
        const SvAffine repeat = sv_node_copy_transform(node, copy), in_plane = sv_affine_in_plane(&repeat);
        for (size_t i = 0; i < count; i++) {
            const SvRegion *region = ((const SvProduct *)products->pdata[i])->region;
            if (copy > 0 && !sv_task_afford(task, region->points->len + 1))
                return regions;
            const SvAffine own = sv_node_transform(requests[i].node, task->evaluator->params->time);
            const SvAffine whole = sv_affine_multiply(&in_plane, &own);
            g_ptr_array_add(regions,
                            new_placed(region, &whole, sv_affine_extent(&in_plane, requests[i].node->error)));
        }
    }
    return regions;
}

static SvRegion *combine(const SvTask *task, SvRegionOperation operation, const GPtrArray *regions)
{
    if (regions->len < 2)
        return regions->len > 0 ? sv_region_ref(regions->pdata[0]) : sv_region_new();
    GError *error = NULL;
    SvRegion *region = sv_region_new_boolean(operation, (const SvRegion *const *)regions->pdata, regions->len,
                                             sv_task_progress(task), &error);
    sv_task_fail(task, error);
    return region ? region : sv_region_new();
}

static SvRegion *combine_operands(const SvTask *task, SvRegionOperation operation)
{
    g_autoptr(GPtrArray) regions = operand_regions(task);
    return combine(task, operation, regions);
}

SvRegion *sv_unite_flat_operands(const SvTask *task)
{
    return combine_operands(task, SV_REGION_UNION);
}

static SvRegion *new_rectangle(const SvShape *shape)
{
    const double low = shape->centred ? -0.5 : 0, high = low + 1, width = shape->size.x,
                 depth = shape->size.y;
    const SvVec2 corners[] = {{low * width, low * depth},
                              {high * width, low * depth},
                              {high * width, high * depth},
                              {low * width, high * depth}};
    SvRegion *region = sv_region_new();
    if (width > 0 && depth > 0)
        sv_region_add_loop(region, corners, G_N_ELEMENTS(corners));
    return region;
}

static SvRegion *new_circle(const SvTask *task, const SvShape *shape)
{
    if (!(shape->radius > 0) || !sv_task_afford(task, shape->sides))
        return NULL;
    g_autofree SvVec2 *corners = g_new(SvVec2, shape->sides);
    for (int i = 0; i < shape->sides; i++) {
        const double degrees = 360.0 * i / shape->sides;
        corners[i] =
            (SvVec2){shape->radius * sv_cos_degrees(degrees), shape->radius * sv_sin_degrees(degrees)};
    }
    SvRegion *region = sv_region_new();
    sv_region_add_loop(region, corners, (size_t)shape->sides);
    return region;
}

static SvRegion *new_hull(const SvTask *task)
{
    g_autoptr(GPtrArray) regions = operand_regions(task);
    g_autoptr(SvRegion) points = sv_region_new();
    for (guint i = 0; i < regions->len; i++)
        sv_region_append(points, regions->pdata[i]);
    return sv_region_new_hull(points);
}

/* As in OpenSCAD 2021.01, an empty operand leaves nothing if it is the first or the last, and is otherwise
 * passed over. */
static SvRegion *new_sum(const SvTask *task, GError **error)
{
    g_autoptr(GPtrArray) regions = operand_regions(task);
    SvRegion *sum = NULL;
    for (guint i = 0; i < regions->len && !*error; i++) {
        const SvRegion *operand = regions->pdata[i];
        if (operand->points->len == 0 && i > 0 && i + 1 < regions->len)
            continue;
        g_autoptr(SvRegion) before = sum;
        sum = before ? sv_region_new_sum(before, operand, sv_task_progress(task), error)
                     : sv_region_ref(operand);
    }
    return sum;
}

static SvRegion *new_resized(const SvTask *task)
{
    g_autoptr(SvProduct) fit = sv_task_require(task, task->node, SV_GOAL_SCALING);
    g_autoptr(SvRegion) region = sv_unite_flat_operands(task);
    return new_placed(region, &fit->scaling, fit->scaling_error);
}

static SvRegion *new_offset(const SvTask *task, const SvShape *shape, GError **error)
{
    g_autoptr(SvRegion) region = sv_unite_flat_operands(task);
    const SvOffset offset = {shape->offset.distance, (SvJoin)shape->offset.join,
                             sv_fineness_sides(shape->fineness, fabs(shape->offset.distance))};
    return sv_region_new_offset(region, &offset, sv_task_progress(task), error);
}

static SvRegion *new_filled(const SvTask *task, GError **error)
{
    g_autoptr(SvRegion) region = sv_unite_flat_operands(task);
    return sv_region_new_filled(region, sv_task_progress(task), error);
}

static SvRegion *new_projection(const SvTask *task, const SvShape *shape, GError **error)
{
    g_autoptr(GPtrArray) meshes = sv_solid_operand_meshes(task);
    g_autoptr(GPtrArray) regions = new_region_array();
    for (guint i = 0; i < meshes->len; i++) {
        SvRegion *region = shape->projection.cut
                               ? sv_region_new_cross_section(meshes->pdata[i], sv_task_progress(task), error)
                               : sv_region_new_silhouette(meshes->pdata[i], sv_task_progress(task), error);
        if (!region)
            return NULL;
        g_ptr_array_add(regions, region);
    }
    return combine(task, SV_REGION_UNION, regions);
}

bool sv_task_shape_swept(const SvTask *task, SvSweptShape *swept)
{
    GError *error = NULL;
    const bool made =
        sv_swept_shape_init(swept, task->node, task->evaluator->cache, sv_task_progress(task), &error);
    sv_task_fail(task, error);
    if (made && swept->flaw)
        sv_task_remark(task, task->node, swept->flaw, false);
    return made;
}

static SvRegion *new_sketch(const SvTask *task)
{
    g_auto(SvSweptShape) swept = {0};
    return sv_task_shape_swept(task, &swept) ? sv_region_ref(swept.region) : NULL;
}

static SvRegion *new_region(const SvTask *task, GError **error)
{
    const SvShape *shape = &task->node->shape;
    switch (task->node->kind) {
    case SV_NODE_RECTANGLE:
        return new_rectangle(shape);
    case SV_NODE_CIRCLE:
        return new_circle(task, shape);
    case SV_NODE_POLYGON:
        return shape->outlines
                   ? sv_region_new_resolved(shape->outlines, SV_FILL_EVEN_ODD, sv_task_progress(task), error)
                   : NULL;
    case SV_NODE_DRAWING:
        return shape->outlines ? sv_region_ref(shape->outlines) : NULL;
    case SV_NODE_TEXT:
        return sv_text_node_outlines(task->node, task->evaluator->cache, sv_task_progress(task), error);
    case SV_NODE_SKETCH:
        return new_sketch(task);
    case SV_NODE_DIFFERENCE:
        return combine_operands(task, SV_REGION_DIFFERENCE);
    case SV_NODE_INTERSECTION:
        return combine_operands(task, SV_REGION_INTERSECTION);
    case SV_NODE_HULL:
        return new_hull(task);
    case SV_NODE_MINKOWSKI:
        return new_sum(task, error);
    case SV_NODE_RESIZE:
        return new_resized(task);
    case SV_NODE_OFFSET:
        return new_offset(task, shape, error);
    case SV_NODE_FILL:
        return new_filled(task, error);
    case SV_NODE_PROJECTION:
        return new_projection(task, shape, error);
    default:
        return sv_unite_flat_operands(task);
    }
}

SvRegion *sv_make_region(const SvTask *task)
{
    if (sv_node_kind(task->node)->gives == SV_DIMENSION_SOLID) {
        sv_task_remark(task, task->node, _("a solid among flat shapes is left out"), false);
        return NULL;
    }
    GError *error = NULL;
    SvRegion *region = new_region(task, &error);
    sv_task_fail(task, error);
    return region;
}
