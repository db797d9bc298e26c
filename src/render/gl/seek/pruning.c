/* Pruning goes up the tree and then down. On the way up, each node finds the depths at which the cell's rays
 * may be in it, and some at which they surely are. On the way down, it is given the depths that matter: no
 * further than where every ray is in the solid, and within an intersection no more than its operands have in
 * common. A node that is out at all those depths, or in at all, is left out. */
#include "render/gl/seek/pruning.h"

typedef struct {
    const SvGlScene *gl_scene;
    const SvGlCell *cell;
    SvArena *arena;
    float convergence;
    float near; /* where the rays start */
} Pruner;

static bool is_empty(SvGlSpan span)
{
    return !(span.from <= span.to);
}

static SvGlSpan intersect(SvGlSpan a, SvGlSpan b)
{
    return (SvGlSpan){MAX(a.from, b.from), MIN(a.to, b.to)};
}

static bool shows_in(SvRect rect, const SvGlCell *cell)
{
    return !sv_rect_is_empty(sv_rect_intersect(rect, cell->rect));
}

static SvGlPrunedNode *new_node(SvArena *arena, const SvGlPrunedNode *like, uint32_t most_children)
{
    SvGlPrunedNode *node = sv_arena_new(arena, SvGlPrunedNode, 1);
    *node = *like;
    node->children = sv_arena_new(arena, SvGlPrunedNode *, most_children);
    node->child_count = 0;
    return node;
}

/* Adds a child that is NULL where it is out throughout. Returns false if the group then is too. */
static bool adopt(SvGlPrunedNode *group, SvGlPrunedNode *child, bool negated)
{
    if (child)
        group->children[group->child_count++] = child;
    return child || negated || group->operation == SV_OPERATOR_UNION;
}

/* The part of the scene's tree whose leaves' rectangles meet the region. */
static SvGlPrunedNode *gather(const Pruner *pruner, uint32_t index, bool gives_material)
{
    const SvGlScene *gl_scene = pruner->gl_scene;
    const SvSceneNode *nodes = gl_scene->pass->scene->nodes, *source = &nodes[index];
    if (!shows_in(gl_scene->covers[index], pruner->cell))
        return NULL;
    uint32_t count = 0;
    for (uint32_t child = index + 1; child < source->end; child = nodes[child].end)
        count += shows_in(gl_scene->covers[child], pruner->cell);
    gives_material &= !source->negated;
    SvGlPrunedNode *node = new_node(pruner->arena,
                                    &(SvGlPrunedNode){.operation = source->operation,
                                                      .negated = source->negated,
                                                      .gives_material = gives_material},
                                    count);
    if (source->operation == SV_OPERATOR_LEAF) {
        node->slot = gl_scene->leaf_slots[source->leaf];
        if (sv_gl_scene_is_interval(gl_scene, node->slot))
            node->hull = sv_gl_hull_new(gl_scene, node->slot, pruner->cell, pruner->arena);
    }
    for (uint32_t child = index + 1; child < source->end; child = nodes[child].end)
        if (!adopt(node, gather(pruner, child, gives_material), nodes[child].negated))
            return NULL;
    return node;
}

static void measure_leaf(const Pruner *pruner, SvGlPrunedNode *leaf)
{
    const SvGlLeafBounds *bounds = &pruner->gl_scene->leaf_bounds[leaf->slot];
    leaf->may = SV_GL_EVERYWHERE;
    leaf->sure = SV_GL_NOWHERE;
    if (sv_gl_scene_is_interval(pruner->gl_scene, leaf->slot))
        sv_gl_hull_narrow(&leaf->hull, pruner->cell, pruner->convergence, pruner->arena, &leaf->may,
                          &leaf->sure);
    leaf->may = intersect(leaf->may, (SvGlSpan){sv_gl_projective_depth(bounds->near, pruner->convergence),
                                                sv_gl_projective_depth(bounds->far, pruner->convergence)});
    leaf->sure = intersect(leaf->sure, leaf->may);
}

/* Of the children's sure spans it takes the first that the rays come to. */
static void measure_union(const Pruner *pruner, SvGlPrunedNode *group)
{
    group->may = group->sure = SV_GL_NOWHERE;
    for (uint32_t i = 0; i < group->child_count; i++) {
        const SvGlPrunedNode *child = group->children[i];
        const SvGlSpan sure = intersect(child->sure, (SvGlSpan){pruner->near, INFINITY});
        group->may = (SvGlSpan){MIN(group->may.from, child->may.from), MAX(group->may.to, child->may.to)};
        if (!is_empty(sure) && sure.from < group->sure.from)
            group->sure = sure;
    }
}

/* It is surely in from the first gap between its cutters. */
static void measure_intersection(const Pruner *pruner, SvGlPrunedNode *group)
{
    group->may = SV_GL_EVERYWHERE;
    group->sure = (SvGlSpan){pruner->near, INFINITY};
    for (uint32_t i = 0; i < group->child_count; i++) {
        const SvGlPrunedNode *child = group->children[i];
        if (!child->negated) {
            group->may = intersect(group->may, child->may);
            group->sure = intersect(group->sure, child->sure);
        } else if (child->may.from <= group->sure.from) {
            group->sure.from = MAX(group->sure.from, child->may.to);
        } else {
            group->sure.to = MIN(group->sure.to, child->may.from);
        }
    }
}

static int compare_children(const void *a, const void *b)
{
    const SvGlPrunedNode *first = *(SvGlPrunedNode *const *)a, *second = *(SvGlPrunedNode *const *)b;
    if (first->negated != second->negated)
        return first->negated ? 1 : -1;
    return (first->may.from > second->may.from) - (first->may.from < second->may.from);
}

/* The way up. Returns a copy for the cell. */
static SvGlPrunedNode *measure(const Pruner *pruner, const SvGlPrunedNode *source)
{
    const bool is_leaf = source->operation == SV_OPERATOR_LEAF;
    if (is_leaf && !shows_in(pruner->gl_scene->leaf_bounds[source->slot].rect, pruner->cell))
        return NULL;
    SvGlPrunedNode *node = new_node(pruner->arena, source, source->child_count);
    for (uint32_t i = 0; i < source->child_count; i++)
        if (!adopt(node, measure(pruner, source->children[i]), source->children[i]->negated))
            return NULL;
    if (node->child_count > 1)
        qsort(node->children, node->child_count, sizeof(SvGlPrunedNode *), compare_children);
    if (is_leaf)
        measure_leaf(pruner, node);
    else if (node->operation == SV_OPERATOR_UNION)
        measure_union(pruner, node);
    else
        measure_intersection(pruner, node);
    return is_empty(node->may) ? NULL : node;
}

static bool is_everything(const SvGlPrunedNode *node)
{
    return node->operation == SV_OPERATOR_INTERSECTION && node->child_count == 0;
}

/* A leaf that holds all that matters is still needed if its colour may be the one that shows. */
static void clip_leaf(const Pruner *pruner, SvGlPrunedNode *leaf, SvGlSpan matters)
{
    const bool starts_before = leaf->sure.from<matters.from, ends_after = leaf->sure.to> matters.to;
    const bool is_coloured =
        leaf->gives_material && !(pruner->gl_scene->block.settings.options & SV_OPTION_ONE_MATERIAL);
    if (starts_before)
        leaf->hull.fronts.count = 0;
    if (ends_after)
        leaf->hull.backs.count = 0;
    if (starts_before && ends_after && !is_coloured)
        leaf->operation = SV_OPERATOR_INTERSECTION;
}

/* The way down. */
static SvGlPrunedNode *clip(const Pruner *pruner, SvGlPrunedNode *node, SvGlSpan matters)
{
    const SvGlSpan within = intersect(node->may, matters);
    if (is_empty(within))
        return NULL;
    if (node->operation == SV_OPERATOR_LEAF) {
        clip_leaf(pruner, node, matters);
        return node;
    }
    const bool is_union = node->operation == SV_OPERATOR_UNION;
    const uint32_t count = node->child_count;
    node->child_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const bool negated = node->children[i]->negated;
        SvGlPrunedNode *child = clip(pruner, node->children[i], is_union ? matters : within);
        if (!child || !is_everything(child)) {
            if (!adopt(node, child, negated))
                return NULL;
        } else if (is_union) {
            child->negated = node->negated;
            return child;
        } else if (negated) {
            return NULL;
        }
    }
    if (node->child_count != 1 || node->children[0]->negated)
        return is_union && node->child_count == 0 ? NULL : node;
    node->children[0]->negated = node->negated;
    return node->children[0];
}

static Pruner make_pruner(const SvGlScene *gl_scene, const SvGlCell *cell, SvArena *arena)
{
    const SvWalkSettings *settings = &gl_scene->block.settings;
    return (Pruner){gl_scene, cell, arena, settings->convergence,
                    sv_gl_projective_depth(settings->near, settings->convergence)};
}

SvGlPrunedNode *sv_gl_prune_further(const SvGlScene *gl_scene, const SvGlPrunedNode *tree,
                                    const SvGlCell *cell, SvArena *arena)
{
    const Pruner pruner = make_pruner(gl_scene, cell, arena);
    SvGlPrunedNode *root = measure(&pruner, tree);
    if (!root || !sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_DEPTH_PRUNING))
        return root;

    /* A section may remove the place where every ray is in the solid. */
    const SvGlSpan sure = intersect(root->sure, (SvGlSpan){pruner.near, INFINITY});
    const bool ends_early = !is_empty(sure) && gl_scene->block.settings.section_count == 0;
    return clip(&pruner, root, (SvGlSpan){pruner.near, ends_early ? sure.from : INFINITY});
}

SvGlPrunedNode *sv_gl_prune_scene(const SvGlScene *gl_scene, const SvGlCell *region, SvArena *arena)
{
    const Pruner pruner = make_pruner(gl_scene, region, arena);
    const SvGlPrunedNode *tree = gather(&pruner, 0, true);
    return tree ? sv_gl_prune_further(gl_scene, tree, region, arena) : NULL;
}
