#include "scene/scene-builder.h"

#include "base/serial.h"
#include "geometry/shapes/primitives.h"

/* With more parts than this, all are taken to touch, and none is compared with the others. */
enum {
    MAX_COMPARED_PARTS = 128
};

/* A leaf's error never exceeds this share of its thinnest side, so that rounding cannot make it vanish. */
#define MAX_ERROR_SHARE 0.2

struct SvSceneBuilder {
    SvScene *scene;
    SvVec3 *part_errors; /* one for each leaf */
    size_t node_capacity, leaf_capacity;
};

SvSceneBuilder *sv_scene_builder_new(void)
{
    SvSceneBuilder *builder = g_new0(SvSceneBuilder, 1);
    builder->scene = g_atomic_rc_box_new0(SvScene);
    builder->scene->serial = sv_next_serial();
    return builder;
}

static uint32_t add_node(SvSceneBuilder *builder, SvSlot slot, SvOperator operation, uint32_t leaf)
{
    SvScene *scene = builder->scene;
    if (scene->node_count == builder->node_capacity) {
        builder->node_capacity = 4 * builder->node_capacity + 64;
        scene->nodes = g_renew(SvSceneNode, scene->nodes, builder->node_capacity);
    }
    const uint32_t index = (uint32_t)scene->node_count++;
    scene->nodes[index] = (SvSceneNode){
        operation, slot.negated,     slot.parent, index + 1, operation != SV_OPERATOR_INTERSECTION,
        leaf,      sv_bounds_empty()};
    return index;
}

SvOpenGroup sv_scene_builder_open(SvSceneBuilder *builder, SvSlot slot, SvOperator operation)
{
    const SvScene *scene = builder->scene;
    SvOpenGroup group = {slot, (uint32_t)scene->node_count, (uint32_t)scene->leaf_count};

    /* Taking away a union is taking away each of its operands. */
    const bool merges =
        slot.parent != SV_NO_INDEX &&
        (slot.negated ? operation == SV_OPERATOR_UNION : scene->nodes[slot.parent].operation == operation);
    if (!merges)
        group.slot = (SvSlot){add_node(builder, slot, operation, SV_NO_INDEX), false, slot.cutter};
    return group;
}

bool sv_scene_builder_close(SvSceneBuilder *builder, const SvOpenGroup *group, bool keep)
{
    SvScene *scene = builder->scene;
    if (keep)
        return true;
    for (size_t i = group->first_leaf; i < scene->leaf_count; i++)
        if (scene->leaves[i].surface)
            sv_surface_unref((SvSurface *)scene->leaves[i].surface);
    scene->node_count = group->first_node;
    scene->leaf_count = group->first_leaf;
    return false;
}

bool sv_scene_builder_is_outermost(const SvSceneBuilder *builder, SvSlot slot)
{
    return slot.parent == SV_NO_INDEX ||
           (slot.parent == 0 && builder->scene->nodes[0].operation == SV_OPERATOR_UNION);
}

bool sv_scene_builder_is_full(const SvSceneBuilder *builder)
{
    return builder->scene->leaf_count >= SV_MAX_LEAVES;
}

bool sv_scene_builder_add_leaf(SvSceneBuilder *builder, SvSlot slot, const SvLeaf *leaf, SvVec3 part_error)
{
    SvScene *scene = builder->scene;
    const double determinant = sv_affine_determinant(&leaf->to_world);
    const bool placed = isnormal(determinant) && sv_vec3_is_finite(sv_affine_column(&leaf->to_world, 3));
    if (!placed || (leaf->surface && leaf->surface->triangle_count == 0) ||
        sv_scene_builder_is_full(builder)) {
        if (leaf->surface)
            sv_surface_unref((SvSurface *)leaf->surface);
        return false;
    }

    if (scene->leaf_count == builder->leaf_capacity) {
        builder->leaf_capacity = 4 * builder->leaf_capacity + 64;
        scene->leaves = g_renew(SvLeaf, scene->leaves, builder->leaf_capacity);
        builder->part_errors = g_renew(SvVec3, builder->part_errors, builder->leaf_capacity);
    }
    const uint32_t index = (uint32_t)scene->leaf_count++;
    SvLeaf *added = &scene->leaves[index];
    *added = *leaf;
    added->mirrored = determinant < 0;
    added->cutter = slot.cutter;
    added->painted &= !slot.cutter;
    added->repeat &= index > 0 && added[-1].surface == leaf->surface;
    added->node = add_node(builder, slot, SV_OPERATOR_LEAF, index);
    builder->part_errors[index] = part_error;
    return true;
}

/* Makes each half-space a box that reaches well past every other leaf. */
static void bound_half_spaces(SvScene *scene)
{
    size_t first = 0;
    while (first < scene->leaf_count && scene->leaves[first].surface)
        first++;
    if (first == scene->leaf_count)
        return;

    SvBounds others = sv_bounds_empty();
    for (size_t i = 0; i < scene->leaf_count; i++)
        if (scene->leaves[i].surface)
            others = sv_bounds_unite(
                others, sv_affine_bounds(&scene->leaves[i].to_world, scene->leaves[i].surface->bounds));
    if (sv_bounds_is_empty(others))
        others = (SvBounds){sv_vec3(-50, -50, -50), sv_vec3(50, 50, 50)};

    g_autoptr(SvMesh) cube = sv_mesh_new_box(sv_vec3(1, 1, 1), false);
    for (size_t i = first; i < scene->leaf_count; i++) {
        SvLeaf *leaf = &scene->leaves[i];
        if (leaf->surface)
            continue;
        SvAffine to_leaf = sv_affine_identity();
        sv_affine_invert(&leaf->to_world, &to_leaf);
        const SvBounds local = sv_affine_bounds(&to_leaf, others);
        const double margin = sv_bounds_diagonal(local) / 4, depth = margin - fmin(local.min.z, 0);
        const SvVec3 size = sv_bounds_size(local);
        const SvAffine stretch = {{{size.x + 2 * margin, 0, 0, local.min.x - margin},
                                   {0, size.y + 2 * margin, 0, local.min.y - margin},
                                   {0, 0, depth, -depth}}};
        leaf->to_world = sv_affine_multiply(&leaf->to_world, &stretch);
        leaf->surface = sv_mesh_get_surface(cube);
        leaf->half_space = true;
    }
}

/* Children come after their parent, so going backwards finishes each node before it is used. */
static void link_nodes(SvScene *scene)
{
    for (size_t i = scene->node_count; i-- > 1;) {
        const SvSceneNode *node = &scene->nodes[i];
        SvSceneNode *parent = &scene->nodes[node->parent];
        parent->end = MAX(parent->end, node->end);
        parent->needed += parent->operation == SV_OPERATOR_INTERSECTION && !node->negated;
    }
}

static SvBounds bound_node(SvScene *scene, uint32_t index)
{
    SvSceneNode *node = &scene->nodes[index];
    if (node->operation == SV_OPERATOR_LEAF)
        return node->bounds;
    node->bounds = bound_node(scene, index + 1);
    for (uint32_t child = scene->nodes[index + 1].end; child < node->end; child = scene->nodes[child].end) {
        const SvBounds bounds = bound_node(scene, child);
        if (node->operation == SV_OPERATOR_UNION)
            node->bounds = sv_bounds_unite(node->bounds, bounds);
        else if (!scene->nodes[child].negated)
            node->bounds = sv_bounds_intersect(node->bounds, bounds);
    }
    return node->bounds;
}

/* Numbers the parts, and returns how many there are. */
static uint32_t number_parts(SvScene *scene)
{
    const bool united = scene->nodes[0].operation == SV_OPERATOR_UNION;
    uint32_t count = 0;
    for (size_t i = 0; i < scene->node_count; i++) {
        count += united ? scene->nodes[i].parent == 0 : i == 0;
        if (scene->nodes[i].operation == SV_OPERATOR_LEAF)
            scene->leaves[scene->nodes[i].leaf].part = count - 1;
    }
    return count;
}

/* The error of the transforms that place a whole part moves all its faces alike, so it matters only when the
 * part touches another. Leaving it out keeps the thin walls of a part that stands alone, however far away. */
static void find_lone_parts(const SvSceneBuilder *builder, uint32_t count, bool *lone)
{
    const SvScene *scene = builder->scene;
    SvBounds bounds[MAX_COMPARED_PARTS];
    for (uint32_t part = 0; part < count; part++)
        bounds[part] = sv_bounds_empty();
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        const SvBounds reach = sv_bounds_grow(scene->nodes[leaf->node].bounds,
                                              sv_vec3_add(leaf->error, builder->part_errors[i]));
        if (!leaf->cutter)
            bounds[leaf->part] = sv_bounds_unite(bounds[leaf->part], reach);
    }
    for (uint32_t part = 0; part < count; part++) {
        lone[part] = true;
        for (uint32_t other = 0; other < count; other++)
            lone[part] &=
                other == part || sv_bounds_is_empty(sv_bounds_intersect(bounds[part], bounds[other]));
    }
}

static SvVec3 limit_error(const SvLeaf *leaf, SvVec3 error)
{
    if (error.x + error.y + error.z == 0)
        return error;
    const SvVec3 size = sv_bounds_size(leaf->surface->bounds);
    double limit = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        const double side = size.at[axis] * sv_vec3_length(sv_affine_column(&leaf->to_world, axis));
        limit = MIN(limit, MAX_ERROR_SHARE * side);
    }
    return sv_vec3_min(error, sv_vec3(limit, limit, limit));
}

static void finish_leaves(const SvSceneBuilder *builder)
{
    SvScene *scene = builder->scene;
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        scene->nodes[leaf->node].bounds = sv_affine_bounds(&leaf->to_world, leaf->surface->bounds);
    }

    const uint32_t part_count = number_parts(scene);
    bool lone[MAX_COMPARED_PARTS];
    if (part_count <= MAX_COMPARED_PARTS)
        find_lone_parts(builder, part_count, lone);

    for (size_t i = 0; i < scene->leaf_count; i++) {
        SvLeaf *leaf = &scene->leaves[i];
        const bool touches = part_count > MAX_COMPARED_PARTS || !lone[leaf->part];
        leaf->error =
            limit_error(leaf, touches ? sv_vec3_add(leaf->error, builder->part_errors[i]) : leaf->error);
        SvBounds *bounds = &scene->nodes[leaf->node].bounds;
        *bounds = sv_bounds_grow(*bounds, sv_vec3_add_scaled(leaf->error, sv_vec3(1, 1, 1), leaf->tolerance));
        scene->triangle_count += leaf->surface->triangle_count;
        scene->painted |= leaf->painted;
        scene->translucent |= !leaf->cutter && leaf->colour.alpha < 1;
    }
}

SvScene *sv_scene_builder_finish(SvSceneBuilder *builder)
{
    SvScene *scene = builder->scene;
    scene->bounds = sv_bounds_empty();
    if (scene->node_count > 0) {
        bound_half_spaces(scene);
        link_nodes(scene);
        finish_leaves(builder);
        scene->bounds = bound_node(scene, 0);
        for (size_t i = 1; i < scene->node_count; i++)
            scene->nodes[i].bounds =
                sv_bounds_intersect(scene->nodes[i].bounds, scene->nodes[scene->nodes[i].parent].bounds);
    }
    g_free(builder->part_errors);
    g_free(builder);
    return scene;
}
