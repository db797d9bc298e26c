#include "render/cpu/screen-tree.h"

#include "base/sort.h"
#include "render/walk-setup.h"

#include <float.h>
#include <string.h>

/* The margin of a range of depths, as a share of the size of its coordinates: many times their rounding. */
#define DEPTH_MARGIN 1e-5

/* Far outside any picture, and far from overflowing. */
enum {
    FAR_PIXEL = 1 << 28
};

static int to_pixel(double coordinate)
{
    return coordinate > -FAR_PIXEL ? (int)(MIN(coordinate, FAR_PIXEL) + FAR_PIXEL) - FAR_PIXEL : -FAR_PIXEL;
}

/* The extent in the plane t = 0 of a box. One that reaches behind the near plane gives way to the part of its
 * camera-space bounds that lies ahead. */
static SvBounds project_box(const SvCamera *camera, const SvAffine *to_camera, SvVec3 half, SvBounds ahead)
{
    SvBounds plane = sv_bounds_empty();
    const bool clipped = ahead.min.z <= camera->near;
    ahead.min.z = MAX(ahead.min.z, camera->near);
    const SvBounds box = {sv_vec3_scale(half, -1), half};
#pragma GCC unroll 8
    for (int corner = 0; corner < 8; corner++) {
        const SvVec3 p = clipped ? sv_bounds_corner(ahead, corner)
                                 : sv_affine_point(to_camera, sv_bounds_corner(box, corner));
        const double shrink = 1 / (1 + camera->convergence * p.z);
        plane = sv_bounds_add(plane, sv_vec3(p.x * shrink, p.y * shrink, 0));
    }
    return plane;
}

static void project_leaf(const SvLeaf *leaf, const SvCamera *camera, const SvAffine *world_to_camera,
                         SvScreenNode *node)
{
    const SvAffine to_camera = sv_leaf_to_camera(leaf, world_to_camera);
    const SvVec3 half = sv_vec3_scale(sv_bounds_size(leaf->surface->bounds), 0.5);
    const SvVec3 centre = sv_affine_column(&to_camera, 3), reach = sv_affine_extent(&to_camera, half);
    const double margin =
        4 * (leaf->error.x + leaf->error.y + leaf->error.z + leaf->tolerance) +
        DEPTH_MARGIN * sv_vec3_dot(sv_vec3_add(sv_vec3_abs(centre), reach), sv_vec3(1, 1, 1));
    if (!(centre.z + reach.z > camera->near && margin < FLT_MAX * DEPTH_MARGIN))
        return;

    const SvBounds plane =
        project_box(camera, &to_camera, half, sv_bounds_grow((SvBounds){centre, centre}, reach));
    const double scale = 1 / camera->pixel_size, x = camera->width / 2.0, y = camera->height / 2.0;
    /* A pixel counts when its centre is inside, give or take a tenth. */
    node->rect = (SvRect){to_pixel(x + plane.min.x * scale + 0.4), to_pixel(y - plane.max.y * scale + 0.4),
                          to_pixel(x + plane.max.x * scale + 0.6), to_pixel(y - plane.min.y * scale + 0.6)};
    node->nearest = (float)MAX(centre.z - reach.z - margin, camera->near);
    node->furthest = (float)(centre.z + reach.z + margin);
}

void sv_screen_tree_project(const SvScene *scene, const SvCamera *camera, size_t first, size_t end,
                            SvScreenNode *nodes)
{
    const SvAffine world_to_camera = sv_camera_transform(camera);
    for (size_t i = first; i < end; i++) {
        const SvSceneNode *source = &scene->nodes[i];
        nodes[i] = (SvScreenNode){.size = source->end - (uint32_t)i,
                                  .leaf = source->leaf,
                                  .needed = source->needed,
                                  .operation = source->operation,
                                  .negated = source->negated};
        if (source->operation == SV_OPERATOR_LEAF)
            project_leaf(&scene->leaves[source->leaf], camera, &world_to_camera, &nodes[i]);
    }
}

static void start_bounds(SvScreenNode *group, bool unites)
{
    const int far = unites ? -FAR_PIXEL : FAR_PIXEL;
    group->rect = (SvRect){-far, -far, far, far};
    group->furthest = unites ? -INFINITY : INFINITY;
    group->nearest = -group->furthest;
}

static inline void add_bounds(SvScreenNode *group, const SvScreenNode *child, bool unites)
{
    const SvRect a = group->rect, b = child->rect;
    if (unites) {
        group->rect = sv_rect_unite(a, b);
        group->nearest = MIN(group->nearest, child->nearest);
        group->furthest = MAX(group->furthest, child->furthest);
    } else if (!child->negated) {
        group->rect = sv_rect_intersect(a, b);
        group->nearest = MAX(group->nearest, child->nearest);
        group->furthest = MIN(group->furthest, child->furthest);
    }
}

void sv_screen_tree_bound(SvScreenNode *root, bool whole)
{
    for (SvScreenNode *node = root + root->size; node-- > root;) {
        if (node->operation == SV_OPERATOR_LEAF)
            continue;
        if (whole)
            node->operation = SV_OPERATOR_UNION;
        const bool unites = node->operation == SV_OPERATOR_UNION;
        start_bounds(node, unites);
        for (const SvScreenNode *child = node + 1; child < node + node->size; child += child->size)
            if (!unites || !sv_rect_is_empty(child->rect))
                add_bounds(node, child, unites);
    }
}

typedef struct {
    float key;
    uint32_t offset;
} Operand;

static int compare_operands(const void *a, const void *b)
{
    const Operand *first = a, *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return first->offset < second->offset ? -1 : 1;
}

/* The plain operands of an intersection go first and keep their order, which decides between flush faces. */
static void order_children(SvScreenNode *group, size_t count, SvArena *scratch)
{
    const SvArenaMark mark = scratch->mark;
    Operand *operands = sv_arena_new(scratch, Operand, count);
    SvScreenNode *copy = sv_arena_new(scratch, SvScreenNode, group->size);
    memcpy(copy, group, group->size * sizeof *copy);
    for (uint32_t i = 0, offset = 1; i < count; i++, offset += copy[offset].size) {
        const bool by_depth = group->operation == SV_OPERATOR_UNION || copy[offset].negated;
        operands[i] = (Operand){by_depth ? copy[offset].nearest : -INFINITY, offset};
    }
    sv_sort(operands, count, sizeof *operands, compare_operands);

    SvScreenNode *next = group + 1;
    for (size_t i = 0; i < count; i++)
        for (uint32_t k = 0; k < copy[operands[i].offset].size; k++)
            *next++ = copy[operands[i].offset + k];
    scratch->mark = mark;
}

static uint32_t prune_group(const SvScreenNode *group, SvRect rect, SvArena *scratch, SvScreenNode *pruned);

static inline uint32_t prune(const SvScreenNode *node, SvRect rect, SvArena *scratch, SvScreenNode *pruned)
{
    const SvRect common = sv_rect_intersect(node->rect, rect);
    if (sv_rect_is_empty(common))
        return 0;
    if (node->operation != SV_OPERATOR_LEAF)
        return prune_group(node, common, scratch, pruned);
    *pruned = *node;
    pruned->rect = common;
    return 1;
}

static uint32_t prune_group(const SvScreenNode *group, SvRect rect, SvArena *scratch, SvScreenNode *pruned)
{
    const bool unites = group->operation == SV_OPERATOR_UNION;
    SvScreenNode kept = {.size = 1,
                         .leaf = SV_NO_INDEX,
                         .needed = group->needed,
                         .operation = group->operation,
                         .negated = group->negated};
    start_bounds(&kept, unites);

    size_t count = 0;
    for (const SvScreenNode *child = group + 1, *end = group + group->size; child < end;
         child += child->size) {
        const uint32_t size = prune(child, rect, scratch, pruned + kept.size);
        if (size == 0 || child->nearest > group->furthest || child->furthest < group->nearest) {
            if (!unites && !child->negated)
                return 0;
            continue;
        }
        add_bounds(&kept, pruned + kept.size, unites);
        kept.size += size;
        count++;
    }

    if (count == 0 || sv_rect_is_empty(kept.rect) || kept.nearest > kept.furthest)
        return 0;
    if (count == 1 && group->needed == 1 && !pruned[1].negated) {
        memmove(pruned, pruned + 1, (kept.size - 1) * sizeof *pruned);
        pruned->negated = group->negated;
        return kept.size - 1;
    }
    *pruned = kept;
    if (scratch)
        order_children(pruned, count, scratch);
    return kept.size;
}

uint32_t sv_screen_tree_prune(const SvScreenNode *root, SvRect rect, SvArena *scratch, SvScreenNode *pruned)
{
    return prune(root, rect, scratch, pruned);
}
