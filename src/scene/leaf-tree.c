#include "scene/leaf-tree.h"

#include "scene/leaf-crossings.h"

enum {
    TWIG_LEAVES = 3, /* the most in a branch that is never divided */
    MAX_DEPTH = 64,
};

typedef struct {
    SvBounds bounds;
    uint32_t first, count; /* in `order` */
    uint32_t children;     /* the first of two; 0 while undivided */
    uint8_t axis, depth;
} Branch;

struct SvLeafTree {
    SvBounds *boxes; /* of the leaves */
    uint32_t *order, *found;
    Branch *branches;
    uint32_t branch_count;
};

/* A line, or with `line` NULL a box. */
typedef struct {
    const SvRay *line;
    SvVec3 reciprocal;
    SvBounds bounds;
} Search;

static void add_branch(SvLeafTree *tree, uint32_t first, uint32_t count, int depth)
{
    SvBounds bounds = sv_bounds_empty();
    for (uint32_t i = first; i < first + count; i++)
        bounds = sv_bounds_unite(bounds, tree->boxes[tree->order[i]]);
    tree->branches[tree->branch_count++] = (Branch){bounds, first, count, .depth = (uint8_t)depth};
}

SvLeafTree *sv_leaf_tree_new(const SvScene *scene, double margin)
{
    SvLeafTree *tree = g_new0(SvLeafTree, 1);
    tree->boxes = g_new(SvBounds, scene->leaf_count);
    tree->order = g_new(uint32_t, scene->leaf_count);
    tree->found = g_new(uint32_t, scene->leaf_count);
    tree->branches = g_new(Branch, 2 * scene->leaf_count + 1);

    uint32_t count = 0;
    for (uint32_t i = 0; i < scene->leaf_count; i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        const SvBounds box = sv_affine_bounds(&leaf->to_world, leaf->surface->bounds);
        const double reach = margin + sv_leaf_rounded_tolerance(leaf);
        tree->boxes[i] = sv_bounds_grow(box, sv_vec3_add(leaf->error, sv_vec3(reach, reach, reach)));
        if (!sv_bounds_is_empty(tree->boxes[i]))
            tree->order[count++] = i;
    }
    add_branch(tree, 0, count, 0);
    return tree;
}

void sv_leaf_tree_free(SvLeafTree *tree)
{
    g_free(tree->branches);
    g_free(tree->found);
    g_free(tree->order);
    g_free(tree->boxes);
    g_free(tree);
}

SvBounds sv_leaf_tree_bounds(const SvLeafTree *tree, uint32_t leaf)
{
    return tree->boxes[leaf];
}

/* Parts the leaves at the middle of the longest extent of their centres. */
static void divide(SvLeafTree *tree, Branch *branch)
{
    uint32_t *order = tree->order + branch->first;
    SvBounds centres = sv_bounds_empty();
    for (uint32_t i = 0; i < branch->count; i++)
        centres = sv_bounds_add(centres, sv_bounds_centre(tree->boxes[order[i]]));
    const SvVec3 size = sv_bounds_size(centres);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;

    uint32_t low = 0;
    for (uint32_t i = 0; i < branch->count; i++) {
        const uint32_t leaf = order[i];
        if (sv_bounds_centre(tree->boxes[leaf]).at[axis] < sv_bounds_centre(centres).at[axis]) {
            order[i] = order[low];
            order[low++] = leaf;
        }
    }
    if (low == 0 || low == branch->count)
        low = branch->count / 2;

    branch->axis = (uint8_t)axis;
    branch->children = tree->branch_count;
    add_branch(tree, branch->first, low, branch->depth + 1);
    add_branch(tree, branch->first + low, branch->count - low, branch->depth + 1);
}

static inline bool meets(const Search *search, const SvBounds *box)
{
    if (!search->line)
        return !sv_bounds_is_empty(sv_bounds_intersect(search->bounds, *box));
    double enter = -INFINITY, leave = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        const double low = (box->min.at[axis] - search->line->origin.at[axis]) * search->reciprocal.at[axis];
        const double high = (box->max.at[axis] - search->line->origin.at[axis]) * search->reciprocal.at[axis];
        enter = MAX(enter, MIN(low, high));
        leave = MIN(leave, MAX(low, high));
    }
    return enter <= leave;
}

static inline size_t find(SvLeafTree *tree, const Search *search)
{
    uint32_t pending[MAX_DEPTH + 2] = {0};
    size_t count = 0;
    for (int top = 1; top > 0;) {
        Branch *branch = &tree->branches[pending[--top]];
        if (!meets(search, &branch->bounds))
            continue;
        if (branch->count <= TWIG_LEAVES || branch->depth == MAX_DEPTH) {
            for (uint32_t i = branch->first; i < branch->first + branch->count; i++)
                if (meets(search, &tree->boxes[tree->order[i]]))
                    tree->found[count++] = tree->order[i];
            continue;
        }
        if (!branch->children)
            divide(tree, branch);
        const bool backwards = search->reciprocal.at[branch->axis] < 0;
        pending[top++] = branch->children + !backwards;
        pending[top++] = branch->children + backwards;
    }
    return count;
}

const uint32_t *sv_leaf_tree_along(SvLeafTree *tree, const SvRay *line, size_t *count)
{
    Search search = {.line = line};
    /* An infinite reciprocal would give 0 times infinity in the plane of a box's side. */
    for (int axis = 0; axis < 3; axis++)
        search.reciprocal.at[axis] =
            1 / (fabs(line->direction.at[axis]) > 1e-100 ? line->direction.at[axis] : 1e-100);
    *count = find(tree, &search);
    return tree->found;
}

const uint32_t *sv_leaf_tree_within(SvLeafTree *tree, SvBounds bounds, size_t *count)
{
    *count = find(tree, &(Search){.bounds = bounds});
    return tree->found;
}
