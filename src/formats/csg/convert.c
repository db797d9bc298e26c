#include "formats/csg/convert.h"

#include "formats/csg/flats.h"
#include "formats/csg/solids.h"

/* What the ancestors decide about a subtree. */
typedef struct {
    const SvSlab *slab; /* NULL among solids */
    bool extruded;      /* the slab is the model's, and not merely a way to show flat shapes */
    bool coloured;      /* OpenSCAD's outermost colour wins */
    bool marks_only;    /* it is part of a leaf, but its % and # subtrees show by themselves, as ghosts */
} Scope;

static const SvSlab display_slab = {.bottom = -0.5, .height = 1};

static SvBranch convert(SvConversion *conversion, const SvCsgNode *node, Scope scope);

static SvBranch new_group(SvNodeKind kind)
{
    return sv_branch_new(sv_node_new(kind), sv_bounds_empty());
}

static SvBounds bounds_of(const SvBranch *branch)
{
    return sv_affine_bounds(&branch->transform, branch->bounds);
}

static void append(SvBranch *group, SvBranch branch)
{
    sv_csg_place(branch.node, &branch.transform);
    sv_node_append(group->node, branch.node);
}

static SvBranch convert_child(SvConversion *conversion, const SvCsgNode *parent, const SvCsgNode *child,
                              Scope scope)
{
    const SvDimension dimension = sv_csg_facts(conversion, child)->dimension;
    if (dimension == SV_DIMENSION_NONE)
        return convert(conversion, child, scope);
    if (!child->ghost && dimension != sv_csg_facts(conversion, parent)->operand_dimension)
        return (SvBranch){0};
    if (dimension == SV_DIMENSION_SOLID && scope.extruded)
        return (SvBranch){0};
    if (dimension == SV_DIMENSION_SOLID)
        scope.slab = NULL;
    else if (!scope.slab)
        scope.slab = &display_slab;
    return convert(conversion, child, scope);
}

static SvBounds combine_bounds(SvNodeKind kind, SvBounds so_far, SvBounds next)
{
    if (kind == SV_NODE_UNION || sv_bounds_is_empty(so_far))
        return sv_bounds_unite(so_far, next);
    const SvBounds common = sv_bounds_intersect(so_far, next);
    return kind == SV_NODE_INTERSECTION && !sv_bounds_is_empty(common) ? common : so_far;
}

/* The children under one operator, or the only child alone. */
static SvBranch combine(SvConversion *conversion, const SvCsgNode *node, SvNodeKind kind, Scope scope)
{
    g_autoptr(GArray) branches = g_array_new(false, false, sizeof(SvBranch));
    size_t operands = 0, shown = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgNode *child = node->children[i];
        SvBranch branch = convert_child(conversion, node, child, scope);
        shown += branch.node != NULL;
        const bool decisive = kind == SV_NODE_INTERSECTION || (kind == SV_NODE_DIFFERENCE && operands == 0);
        if (!branch.node && !child->ghost && decisive)
            branch = new_group(SV_NODE_UNION);
        operands += !child->ghost;
        if (branch.node)
            g_array_append_val(branches, branch);
    }
    const SvBranch *all = (const SvBranch *)branches->data;
    /* A ghost is no operand, but a group of ghosts is an empty one: that group has to stay. */
    if (shown == 1 && branches->len == 1 && all[0].node->role != SV_ROLE_GHOST)
        return all[0];

    SvBranch group = new_group(kind);
    for (guint i = 0; i < branches->len; i++) {
        if (all[i].node->role != SV_ROLE_GHOST)
            group.bounds = combine_bounds(kind, group.bounds, bounds_of(&all[i]));
        append(&group, all[i]);
    }
    if (shown == 0)
        g_clear_pointer(&group.node, sv_node_unref);
    return group;
}

/* An upper bound, which is exact when the map's columns are at right angles. */
static double greatest_stretch(const SvAffine *map)
{
    double greatest = 0;
    for (int column = 0; column < 3; column++) {
        const SvVec3 products = sv_vec3_abs(sv_affine_normal(map, sv_affine_column(map, column)));
        greatest = fmax(greatest, products.x + products.y + products.z);
    }
    return sqrt(greatest);
}

static SvBranch move(SvBranch branch, const SvRoundedMap *map)
{
    if (!branch.node)
        return branch;
    const SvVec3 added = sv_rounded_map_error(map, bounds_of(&branch), sv_vec3(0, 0, 0));
    branch.drift = branch.drift * greatest_stretch(&map->map) + sv_vec3_length(added);
    branch.node->error = sv_vec3_min(sv_vec3_add(sv_affine_extent(&map->map, branch.node->error), added),
                                     sv_vec3(branch.drift, branch.drift, branch.drift));
    branch.transform = sv_affine_multiply(&map->map, &branch.transform);

    SvAffine inverse;
    if (!sv_affine_invert(&branch.transform, &inverse) || !sv_vec3_is_finite(branch.node->error))
        g_clear_pointer(&branch.node, sv_node_unref);
    return branch;
}

static SvBranch convert_transform(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    SvRoundedMap map;
    if (!sv_conversion_map(conversion, node, scope.slab != NULL, &map))
        return (SvBranch){0};
    return move(combine(conversion, node, SV_NODE_UNION, scope), &map);
}

static SvBranch convert_colour(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    double channels[4];
    bool applies = !scope.coloured;
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
        channels[i] = sv_csg_number(sv_csg_item(sv_csg_main_argument(node, "c"), i), i == 3 ? 1 : -1);
        applies &= channels[i] >= 0;
        channels[i] = fmin(channels[i], 1);
    }
    scope.coloured |= applies;
    const SvBranch branch = combine(conversion, node, SV_NODE_UNION, scope);
    if (applies && branch.node) {
        branch.node->has_colour = true;
        branch.node->colour = (SvColour){channels[0], channels[1], channels[2], channels[3]};
    }
    return branch;
}

/* `whole` and `error` include the node's own. Returns false when there would be more than `most`. */
static bool gather_vertices(const SvNode *node, const SvAffine *whole, SvVec3 error, size_t most,
                            SvMesh *vertices)
{
    if (node->role == SV_ROLE_GHOST)
        return true;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        const SvAffine own = sv_node_transform(child, 0), deeper = sv_affine_multiply(whole, &own);
        if (!gather_vertices(child, &deeper, sv_vec3_add(error, sv_affine_extent(whole, child->error)), most,
                             vertices))
            return false;
    }
    if (!node->mesh)
        return true;
    for (size_t i = 0; i < node->mesh->vertex_count; i++)
        sv_mesh_add_vertex(vertices, sv_affine_point(whole, node->mesh->vertices[i]));
    vertices->error =
        sv_vec3_max(vertices->error, sv_vec3_add(error, sv_affine_extent(whole, node->mesh->error)));
    return vertices->vertex_count <= most;
}

static SvMesh *vertices_of(SvConversion *conversion, const SvCsgNode *node, const SvBranch *branch)
{
    SvMesh *vertices = sv_mesh_new(0, 0);
    if (branch->node && !gather_vertices(branch->node, &branch->transform, branch->node->error,
                                         conversion->triangles_left, vertices)) {
        sv_conversion_afford(conversion, node, (double)vertices->vertex_count);
        vertices->vertex_count = 0;
    }
    return vertices;
}

static SvBranch convert_resize(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    scope.coloured = true;
    const SvBranch branch = combine(conversion, node, SV_NODE_UNION, scope);
    SvRoundedMap map;
    if (scope.slab) {
        g_autoptr(SvRegion) region = sv_csg_operands_region(conversion, node);
        map = sv_csg_resizing(node, sv_region_bounds(region), region->error, 2);
    } else {
        g_autoptr(SvMesh) vertices = vertices_of(conversion, node, &branch);
        map = sv_csg_resizing(node, sv_mesh_bounds(vertices), vertices->error, 3);
    }
    return move(branch, &map);
}

static SvBranch convert_leaf(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    const SvBranch leaf = sv_csg_leaf(conversion, node, scope.slab);
    if (!sv_csg_facts(conversion, node)->marked)
        return leaf;
    scope.marks_only = true;
    const SvBranch marks = combine(conversion, node, SV_NODE_UNION, scope);
    if (!leaf.node || !marks.node)
        return leaf.node ? leaf : marks;
    SvBranch both = new_group(SV_NODE_UNION);
    both.bounds = bounds_of(&leaf);
    append(&both, leaf);
    append(&both, marks);
    return both;
}

static SvBranch convert_extrusion(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    SvSlab slab;
    if (!sv_csg_slab(node, &slab))
        return convert_leaf(conversion, node, scope);
    if (!(slab.height > 0))
        return (SvBranch){0};
    return combine(conversion, node, SV_NODE_UNION,
                   (Scope){.slab = &slab, .extruded = true, .coloured = true});
}

static SvBranch convert_geometry(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    if (sv_csg_facts(conversion, node)->needs_kernel)
        return convert_leaf(conversion, node, scope);
    switch (node->kind) {
    case SV_CSG_RENDER:
        scope.coloured = true;
        return combine(conversion, node, SV_NODE_UNION, scope);
    case SV_CSG_GROUP:
    case SV_CSG_UNION:
        return combine(conversion, node, SV_NODE_UNION, scope);
    case SV_CSG_DIFFERENCE:
        return combine(conversion, node, SV_NODE_DIFFERENCE, scope);
    case SV_CSG_INTERSECTION:
        return combine(conversion, node, SV_NODE_INTERSECTION, scope);
    case SV_CSG_MULTMATRIX:
        return convert_transform(conversion, node, scope);
    case SV_CSG_COLOR:
        return convert_colour(conversion, node, scope);
    case SV_CSG_RESIZE:
        return convert_resize(conversion, node, scope);
    case SV_CSG_LINEAR_EXTRUDE:
        return convert_extrusion(conversion, node, scope);
    case SV_CSG_MINKOWSKI:
        return sv_csg_operand_count(node) > 1 ? convert_leaf(conversion, node, scope)
                                              : combine(conversion, node, SV_NODE_UNION, scope);
    default:
        return convert_leaf(conversion, node, scope);
    }
}

static SvBranch convert(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    if (!sv_conversion_goes_on(conversion))
        return (SvBranch){0};
    const bool marked = node->ghost || node->highlight, ghost = node->ghost || scope.marks_only;
    if (scope.marks_only && !marked) {
        if (!sv_csg_facts(conversion, node)->marked)
            return (SvBranch){0};
        return node->kind == SV_CSG_MULTMATRIX ? convert_transform(conversion, node, scope)
                                               : combine(conversion, node, SV_NODE_UNION, scope);
    }
    scope.marks_only = false;
    const SvBranch branch = convert_geometry(conversion, node, scope);
    if (branch.node && marked)
        branch.node->role = ghost ? SV_ROLE_GHOST : SV_ROLE_HIGHLIGHT;
    return branch;
}

SvMesh *sv_csg_vertices(SvConversion *conversion, const SvCsgNode *node)
{
    SvBranch branch = convert(conversion, node, (Scope){0});
    SvMesh *vertices = vertices_of(conversion, node, &branch);
    g_clear_pointer(&branch.node, sv_node_unref);
    return vertices;
}

SvMesh *sv_csg_operand_vertices(SvConversion *conversion, const SvCsgNode *node)
{
    SvBranch branch = combine(conversion, node, SV_NODE_UNION, (Scope){0});
    SvMesh *vertices = vertices_of(conversion, node, &branch);
    g_clear_pointer(&branch.node, sv_node_unref);
    return vertices;
}

SvNode *sv_csg_convert(SvConversion *conversion)
{
    const SvBranch branch = convert(conversion, conversion->tree->root, (Scope){0});
    const SvNode *top = branch.node;
    if (top && top->kind == SV_NODE_UNION && top->role == SV_ROLE_SOLID && !top->has_colour &&
        sv_affine_is_identity(&branch.transform))
        return branch.node;
    SvBranch root = new_group(SV_NODE_UNION);
    if (top)
        append(&root, branch);
    return root.node;
}
