/* Builds a document's nodes from OpenSCAD's tree, folding chains of transforms and dropping idle groups. */
#include "formats/csg/identity.h"
#include "formats/csg/operations.h"
#include "formats/csg/rounded-map.h"
#include "model/default-colour.h"

typedef struct {
    SvConversion *conversion;
    SvIdentities identities;
} Builder;

/* What the ancestors decide about a subtree. */
typedef struct {
    SvIdentity identity; /* of the innermost module call or loop */
    bool flat;
    bool extruded; /* not even a ghost may be a solid */
    bool coloured; /* OpenSCAD's outermost colour wins */
    bool faded;    /* by a color() that has an opacity alone, which the colours within it take */
    double opacity;
} Scope;

/* A converted subtree. Its transform stays apart from the node while outer ones may still fold into it. */
typedef struct {
    SvNode *node; /* not shared yet; NULL when there is nothing to show */
    SvAffine transform;
    int lent; /* how many of the enclosing modules only pass it on, by children() */

    /* For rounded numbers alone. */
    SvBounds bounds; /* before the transform */
    double drift; /* a bound on the length of the error; unlike a box, it does not grow when it is turned */
} Branch;

static Branch convert(Builder *builder, const SvCsgNode *node, Scope scope);

/* Takes over the node. */
static Branch new_branch(Builder *builder, SvNode *node, SvOrigin *origin, SvIdentity identity)
{
    node->id = sv_identities_take_id(&builder->identities, identity);
    node->origin = sv_origin_ref(origin);
    return (Branch){node, sv_affine_identity(), .bounds = sv_bounds_empty(),
                    .drift = sv_vec3_length(node->error)};
}

static SvBounds bounds_of(const Branch *branch)
{
    return sv_affine_bounds(&branch->transform, branch->bounds);
}

static SvBounds combine_bounds(SvNodeKind kind, SvBounds so_far, SvBounds next)
{
    if (sv_bounds_is_empty(so_far) || sv_bounds_is_empty(next))
        return sv_bounds_unite(so_far, next);
    const SvBounds common = sv_bounds_intersect(so_far, next);
    switch (kind) {
    case SV_NODE_DIFFERENCE:
        return so_far;
    case SV_NODE_INTERSECTION:
        return sv_bounds_is_empty(common) ? so_far : common;
    case SV_NODE_MINKOWSKI:
        return (SvBounds){sv_vec3_add(so_far.min, next.min), sv_vec3_add(so_far.max, next.max)};
    default:
        return sv_bounds_unite(so_far, next);
    }
}

static void append(const Builder *builder, Branch *group, const Branch *branch)
{
    const SvNodeKind kind = group->node->kind;
    if (branch->node->role != SV_ROLE_GHOST && !builder->conversion->source->exact)
        group->bounds = combine_bounds(kind, group->bounds, bounds_of(branch));
    group->lent = group->node->child_count == 0 ? branch->lent : MIN(group->lent, branch->lent);
    sv_csg_place(branch->node, &branch->transform);
    sv_node_append(group->node, branch->node);
}

static Branch convert_child(Builder *builder, const SvCsgNode *parent, const SvCsgNode *child, Scope scope)
{
    const SvDimension dimension = sv_csg_facts(builder->conversion, child)->dimension;
    if (dimension == SV_DIMENSION_NONE)
        return convert(builder, child, scope);
    if (!child->ghost && dimension != sv_csg_facts(builder->conversion, parent)->operand_dimension)
        return (Branch){0};
    if (dimension == SV_DIMENSION_SOLID && scope.extruded)
        return (Branch){0};
    scope.flat = dimension == SV_DIMENSION_FLAT;
    return convert(builder, child, scope);
}

/* Appends the node's children to `group`. Returns how many of them show anything. */
static size_t append_children(Builder *builder, const SvCsgNode *node, Scope scope, Branch *group)
{
    const SvNodeKind kind = group->node->kind;
    const bool is_flat_sum = kind == SV_NODE_MINKOWSKI &&
                             sv_csg_facts(builder->conversion, node)->operand_dimension == SV_DIMENSION_FLAT;
    size_t operands = 0, shown = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgNode *child = node->children[i];
        Branch branch = convert_child(builder, node, child, scope);
        shown += branch.node != NULL;
        const bool decisive =
            kind == SV_NODE_INTERSECTION || is_flat_sum || (kind == SV_NODE_DIFFERENCE && operands == 0);
        if (!branch.node && !child->ghost && decisive)
            branch = new_branch(builder, sv_node_new(SV_NODE_UNION),
                                sv_csg_facts(builder->conversion, child)->origin,
                                sv_identities_next(&builder->identities, scope.identity, ""));
        operands += !child->ghost;
        if (branch.node)
            append(builder, group, &branch);
    }
    return shown;
}

/* The children under one boolean. */
static Branch combine(Builder *builder, const SvCsgNode *node, SvNodeKind kind, Scope scope,
                      SvIdentity identity)
{
    Branch group =
        new_branch(builder, sv_node_new(kind), sv_csg_facts(builder->conversion, node)->origin, identity);
    if (append_children(builder, node, scope, &group) == 0) {
        sv_node_unref(group.node);
        return (Branch){0};
    }
    return group;
}

/* The children under a union, or the only one that shows by itself. */
static Branch unite(Builder *builder, const SvCsgNode *node, Scope scope, SvIdentity identity)
{
    SvOrigin *origin = sv_csg_facts(builder->conversion, node)->origin;
    Branch first = {0}, group = {0};
    for (size_t i = 0; i < node->child_count; i++) {
        const Branch branch = convert_child(builder, node, node->children[i], scope);
        if (!branch.node)
            continue;
        /* A ghost is no operand, but a group of ghosts is an empty one: that group has to stay. */
        if (!first.node && !group.node && branch.node->role != SV_ROLE_GHOST) {
            first = branch;
            continue;
        }
        if (!group.node) {
            group = new_branch(builder, sv_node_new(SV_NODE_UNION), origin, identity);
            if (first.node)
                append(builder, &group, &first);
        }
        append(builder, &group, &branch);
    }
    return group.node ? group : first;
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

static void add_rounding(Branch *branch, const SvRoundedMap *map)
{
    const SvVec3 added = sv_rounded_map_error(map, bounds_of(branch), sv_vec3(0, 0, 0));
    branch->drift = branch->drift * greatest_stretch(&map->map) + sv_vec3_length(added);
    branch->node->error = sv_vec3_min(sv_vec3_add(sv_affine_extent(&map->map, branch->node->error), added),
                                      sv_vec3(branch->drift, branch->drift, branch->drift));
}

/* A solid that a transform flattens stays, since a hull or a sum may hold it. A flat shape does not. */
static Branch convert_transform(Builder *builder, const SvCsgNode *node, Scope scope, SvIdentity identity)
{
    const bool exact = builder->conversion->source->exact;
    SvRoundedMap map;
    if (!sv_csg_read_map(sv_csg_main_argument(node, "m"), exact, &map)) {
        sv_conversion_warn(builder->conversion, node,
                           _("shapes under a matrix that is not finite are left out"));
        return (Branch){0};
    }
    if (scope.flat)
        map = sv_rounded_map_flatten(&map);
    Branch branch = unite(builder, node, scope, identity);
    if (!branch.node)
        return branch;
    if (!exact)
        add_rounding(&branch, &map);
    branch.transform = sv_affine_multiply(&map.map, &branch.transform);
    const double determinant = sv_affine_determinant(&branch.transform);
    if (!isfinite(determinant) || (scope.flat && determinant == 0) ||
        !sv_vec3_is_finite(branch.node->error) ||
        !sv_vec3_is_finite(sv_affine_column(&branch.transform, 3))) {
        sv_node_unref(branch.node);
        return (Branch){0};
    }
    return branch;
}

static Branch convert_colour(Builder *builder, const SvCsgNode *node, Scope scope, SvIdentity identity)
{
    double channels[4];
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
        const double given = sv_csg_number(sv_csg_item(sv_csg_main_argument(node, "c"), i), i == 3 ? 1 : -1);
        channels[i] = given > 1 ? 1 : given;
    }
    const bool has_hue = channels[0] >= 0 && channels[1] >= 0 && channels[2] >= 0;
    const bool may_apply = !scope.coloured && channels[3] >= 0;
    const bool colours = may_apply && has_hue,
               fades = may_apply && !has_hue && !scope.faded && channels[3] < 1;
    SvColour colour = colours ? (SvColour){channels[0], channels[1], channels[2], 1} : sv_colour_default();
    colour.alpha = scope.faded ? scope.opacity : channels[3];
    scope.coloured |= colours;
    scope.faded |= fades;
    scope.opacity = colour.alpha;

    Branch branch = unite(builder, node, scope, identity);
    if (branch.node && (colours || (fades && !branch.node->has_colour))) {
        branch.node->has_colour = true;
        branch.node->colour = colour;
    }
    return branch;
}

static Branch convert_leaf(Builder *builder, const SvCsgNode *node, SvIdentity identity)
{
    const SvCsgFacts *facts = sv_csg_facts(builder->conversion, node);
    if (!facts->leaf || !facts->leaf->node)
        return (Branch){0};
    Branch branch = new_branch(builder, sv_node_duplicate(facts->leaf->node), facts->origin, identity);
    for (size_t i = 0; i < branch.node->child_count; i++)
        new_branch(builder, branch.node->children[i], facts->origin, identity);
    if (branch.node->kind == SV_NODE_MESH && !branch.node->source)
        branch.node->name = g_strdup(sv_csg_kind_name(node->kind));
    branch.transform = sv_affine_translation(facts->leaf->offset);
    branch.bounds = facts->leaf->bounds;
    return branch;
}

/* Takes over `operation`. OpenSCAD loses the colours inside one. */
static Branch convert_operation(Builder *builder, const SvCsgNode *node, SvNode *operation, Scope scope,
                                SvIdentity identity)
{
    Branch branch = new_branch(builder, operation, sv_csg_facts(builder->conversion, node)->origin, identity);
    scope.coloured = true;
    if (sv_node_kind(operation)->gives != sv_node_kind(operation)->takes)
        scope.extruded = operation->kind == SV_NODE_EXTRUSION;
    const Branch profile = convert_leaf(builder, node, identity);
    if (profile.node)
        append(builder, &branch, &profile);
    append_children(builder, node, scope, &branch);
    if (operation->child_count == 0) {
        sv_node_unref(operation);
        return (Branch){0};
    }
    if (!builder->conversion->source->exact) {
        branch.bounds = sv_csg_estimate_operation(node, branch.bounds, operation);
        branch.drift = sv_vec3_length(operation->error);
    }
    return branch;
}

static Branch convert_geometry(Builder *builder, const SvCsgNode *node, Scope scope, SvIdentity identity)
{
    SvAffine lean = sv_affine_identity();
    SvNode *operation = sv_csg_new_operation(builder->conversion, node, &lean);
    if (operation) {
        Branch branch = convert_operation(builder, node, operation, scope, identity);
        branch.transform = lean;
        return branch;
    }
    switch (node->kind) {
    case SV_CSG_RENDER:
        scope.coloured = true;
        return unite(builder, node, scope, identity);
    case SV_CSG_GROUP:
    case SV_CSG_UNION:
    case SV_CSG_MINKOWSKI:
        return unite(builder, node, scope, identity);
    case SV_CSG_DIFFERENCE:
    case SV_CSG_INTERSECTION:
        if (node->child_count < 2)
            return unite(builder, node, scope, identity);
        return combine(builder, node,
                       node->kind == SV_CSG_DIFFERENCE ? SV_NODE_DIFFERENCE : SV_NODE_INTERSECTION, scope,
                       identity);
    case SV_CSG_MULTMATRIX:
        return convert_transform(builder, node, scope, identity);
    case SV_CSG_COLOR:
        return convert_colour(builder, node, scope, identity);
    default:
        return convert_leaf(builder, node, identity);
    }
}

/* A node is named after the outermost module that makes it, but not after one that only moves its children:
 * `up(5) vent()` is a vent. */
static void name_after_module(Branch *branch, const SvOrigin *call)
{
    if (!call->is_module) {
        branch->lent += g_str_equal(call->name, "children");
    } else if (branch->lent > 0) {
        branch->lent--;
    } else {
        g_free(branch->node->name);
        branch->node->name = g_strdup(call->name);
    }
}

static Branch convert(Builder *builder, const SvCsgNode *node, Scope scope)
{
    if (!sv_conversion_goes_on(builder->conversion))
        return (Branch){0};
    const SvOrigin *call = node->origin;
    const char *name = call ? call->name : sv_csg_kind_name(node->kind);
    const SvIdentity identity = sv_identities_next(&builder->identities, scope.identity, name);
    if (call ? call->is_module || g_str_equal(name, "for") : node->kind == SV_CSG_GROUP)
        scope.identity = identity;

    Branch branch = convert_geometry(builder, node, scope, identity);
    if (branch.node && call)
        name_after_module(&branch, call);
    if (branch.node && (node->ghost || node->highlight))
        branch.node->role = node->ghost ? SV_ROLE_GHOST : SV_ROLE_HIGHLIGHT;
    return branch;
}

/* Whether it is a union that says nothing of its own. */
static bool can_be_root(const Branch *branch)
{
    const SvNode *node = branch->node;
    return node && node->kind == SV_NODE_UNION && node->role == SV_ROLE_SOLID && !node->has_colour &&
           !node->name && sv_affine_is_identity(&branch->transform);
}

SvNode *sv_csg_convert(SvConversion *conversion)
{
    Builder builder = {conversion, sv_identities_start()};
    Branch root = new_branch(&builder, sv_node_new(SV_NODE_UNION), NULL, 0);
    const Branch top = convert(&builder, conversion->tree->root, (Scope){0});
    if (can_be_root(&top)) {
        top.node->id = root.node->id;
        sv_node_unref(root.node);
        root = top;
    } else if (top.node) {
        append(&builder, &root, &top);
    }
    sv_identities_clear(&builder.identities);
    return root.node;
}
