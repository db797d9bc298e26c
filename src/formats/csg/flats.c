#include "formats/csg/flats.h"

#include "formats/csg/rounding.h"
#include "geometry/planar/boolean.h"
#include "geometry/shapes/hull.h"

static SvRegion *resolve(SvConversion *conversion, const SvCsgNode *node, const SvRegion *loops,
                         SvFillRule rule)
{
    SvRegion *region = sv_region_new_resolved(loops, rule, conversion->source->progress, NULL);
    if (!region && sv_conversion_goes_on(conversion))
        sv_conversion_fail(conversion, node, SV_ERROR_LIMIT,
                           _("the outlines cross each other millions of times"));
    return region ? region : sv_region_new();
}

static SvRegion *new_square(const SvCsgNode *node)
{
    const SvCsgValue *size = sv_csg_main_argument(node, "size");
    const double width = sv_csg_component(size, 0)->number, height = sv_csg_component(size, 1)->number;
    const double low = sv_csg_is_true(sv_csg_argument(node, "center")) ? -0.5 : 0, high = low + 1;
    const SvVec2 corners[] = {{low * width, low * height},
                              {high * width, low * height},
                              {high * width, high * height},
                              {low * width, high * height}};
    SvRegion *region = sv_region_new();
    if (width > 0 && height > 0 && isfinite(width + height))
        sv_region_add_loop(region, corners, G_N_ELEMENTS(corners));
    for (int axis = 0; axis < 2; axis++)
        region->error.at[axis] =
            high * sv_csg_rounding(sv_csg_component(size, axis), sv_csg_looks_rounded(size));
    return region;
}

static SvRegion *new_circle(SvConversion *conversion, const SvCsgNode *node)
{
    const SvCsgValue *radius = sv_csg_main_argument(node, "r");
    const double r = radius->number, sides = sv_conversion_sides(conversion, node, r);
    SvRegion *region = sv_region_new();
    if (!(r > 0 && isfinite(r)) || !sv_conversion_afford(conversion, node, sides))
        return region;
    g_autofree SvVec2 *corners = g_new(SvVec2, (size_t)sides);
    for (int i = 0; i < sides; i++)
        corners[i] = (SvVec2){r * sv_cos_degrees(360.0 * i / sides), r * sv_sin_degrees(360.0 * i / sides)};
    sv_region_add_loop(region, corners, (size_t)sides);
    region->error.x = region->error.y = sv_csg_rounding(radius, false);
    return region;
}

static SvRegion *new_polygon(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvMesh) points = sv_conversion_points(conversion, node);
    g_autoptr(SvRegion) loops = sv_region_new();
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(SvVec2));
    const SvCsgValue *paths = sv_csg_argument(node, "paths");
    for (size_t path = 0; path < MAX(1, sv_csg_length(paths)); path++) {
        g_autoptr(GArray) indices = sv_csg_length(paths)
                                        ? sv_conversion_indices(conversion, node, &paths->items[path], points)
                                        : NULL;
        g_array_set_size(loop, indices ? indices->len : (guint)points->vertex_count);
        for (guint i = 0; i < loop->len; i++) {
            const SvVec3 point = points->vertices[indices ? g_array_index(indices, uint32_t, i) : i];
            g_array_index(loop, SvVec2, i) = (SvVec2){point.x, point.y};
        }
        sv_region_add_loop(loops, (const SvVec2 *)loop->data, loop->len);
    }
    loops->error = points->error;
    return resolve(conversion, node, loops, SV_FILL_EVEN_ODD);
}

/* The underside of a shape that OpenSCAD extruded. The edges between its triangles cancel. */
static SvRegion *new_footprint(SvConversion *conversion, const SvCsgNode *node, const SvMesh *mesh)
{
    g_autoptr(SvRegion) triangles = sv_region_new();
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec2 corners[3];
        bool underside = true;
        for (int j = 0; j < 3; j++) {
            const SvVec3 vertex = mesh->vertices[mesh->triangles[i].corner[2 - j]];
            corners[j] = (SvVec2){vertex.x, vertex.y};
            underside &= vertex.z < 0.5;
        }
        if (underside)
            sv_region_add_loop(triangles, corners, 3);
    }
    SvRegion *region = resolve(conversion, node, triangles, SV_FILL_POSITIVE);
    region->error = sv_vec3_add(region->error, sv_vec3(mesh->error.x, mesh->error.y, 0));
    return region;
}

static SvRegion *operand_region(SvConversion *conversion, const SvCsgNode *parent, const SvCsgNode *child)
{
    const bool flat = sv_csg_facts(conversion, child)->dimension == SV_DIMENSION_FLAT &&
                      sv_csg_facts(conversion, parent)->operand_dimension == SV_DIMENSION_FLAT;
    return flat ? sv_csg_region(conversion, child) : sv_region_new();
}

/* All the operands' loops together, and how many operands there are. */
static SvRegion *gather(SvConversion *conversion, const SvCsgNode *node, int *count)
{
    SvRegion *loops = sv_region_new();
    *count = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        if (node->children[i]->ghost)
            continue;
        g_autoptr(SvRegion) operand = operand_region(conversion, node, node->children[i]);
        if (node->kind == SV_CSG_DIFFERENCE && *count > 0)
            sv_region_reverse(operand);
        sv_region_append(loops, operand);
        ++*count;
    }
    return loops;
}

SvRegion *sv_csg_operands_region(SvConversion *conversion, const SvCsgNode *node)
{
    int count;
    g_autoptr(SvRegion) loops = gather(conversion, node, &count);
    if (count < 2)
        return g_steal_pointer(&loops);
    const SvBounds box = sv_bounds_grow(sv_region_bounds(loops), sv_vec3(1, 1, 0));
    const SvVec2 frame[] = {
        {box.min.x, box.min.y}, {box.min.x, box.max.y}, {box.max.x, box.max.y}, {box.max.x, box.min.y}};
    for (int i = 1; i < count && node->kind == SV_CSG_INTERSECTION && loops->points->len > 0; i++)
        sv_region_add_loop(loops, frame, G_N_ELEMENTS(frame));
    return resolve(conversion, node, loops, SV_FILL_POSITIVE);
}

static SvRegion *move(SvRegion *region, const SvRoundedMap *map)
{
    const SvVec3 error = sv_rounded_map_error(map, sv_region_bounds(region), region->error);
    sv_region_transform(region, &map->map);
    region->error = error;
    if (isnormal(sv_affine_determinant(&map->map)) &&
        isfinite(sv_region_area(region) + sv_vec3_length(error)))
        return region;
    sv_region_free(region);
    return sv_region_new();
}

static SvRegion *new_transformed(SvConversion *conversion, const SvCsgNode *node)
{
    SvRoundedMap map;
    if (!sv_conversion_map(conversion, node, true, &map))
        return sv_region_new();
    return move(sv_csg_operands_region(conversion, node), &map);
}

static SvRegion *new_resized(SvConversion *conversion, const SvCsgNode *node)
{
    SvRegion *region = sv_csg_operands_region(conversion, node);
    const SvRoundedMap map = sv_csg_resizing(node, sv_region_bounds(region), region->error, 2);
    return move(region, &map);
}

static SvRegion *new_hull(SvConversion *conversion, const SvCsgNode *node)
{
    int count;
    g_autoptr(SvRegion) loops = gather(conversion, node, &count);
    return sv_region_new_hull(loops);
}

static SvRegion *new_minkowski_sum(SvConversion *conversion, const SvCsgNode *node)
{
    SvRegion *sum = sv_region_new();
    for (size_t i = 0; i < node->child_count; i++) {
        g_autoptr(SvRegion) operand =
            node->children[i]->ghost ? NULL : operand_region(conversion, node, node->children[i]);
        if (!operand || operand->points->len == 0)
            continue;
        g_autoptr(SvRegion) before = sum;
        sum = before->points->len > 0 ? sv_region_new_convex_sum(before, operand) : g_steal_pointer(&operand);
    }
    return sum;
}

static SvRegion *new_filled(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvRegion) region = sv_csg_operands_region(conversion, node);
    g_autoptr(SvRegion) outer = sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        if (sv_loop_area(points, loops.sizes[loop]) > 0)
            sv_region_add_loop(outer, points, loops.sizes[loop]);
    outer->error = region->error;
    return resolve(conversion, node, outer, SV_FILL_POSITIVE);
}

SvRegion *sv_csg_region(SvConversion *conversion, const SvCsgNode *node)
{
    const SvCsgFacts *facts = sv_csg_facts(conversion, node);
    if (!sv_conversion_goes_on(conversion))
        return sv_region_new();
    if (facts->needs_kernel)
        return new_footprint(conversion, node, facts->computed);
    switch (node->kind) {
    case SV_CSG_SQUARE:
        return new_square(node);
    case SV_CSG_CIRCLE:
        return new_circle(conversion, node);
    case SV_CSG_POLYGON:
        return new_polygon(conversion, node);
    case SV_CSG_MULTMATRIX:
        return new_transformed(conversion, node);
    case SV_CSG_RESIZE:
        return new_resized(conversion, node);
    case SV_CSG_HULL:
        return new_hull(conversion, node);
    case SV_CSG_MINKOWSKI:
        return new_minkowski_sum(conversion, node);
    case SV_CSG_FILL:
        return new_filled(conversion, node);
    default:
        return sv_csg_operands_region(conversion, node);
    }
}
