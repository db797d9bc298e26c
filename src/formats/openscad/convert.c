#include "formats/openscad/convert.h"

#include "formats/openscad/rounding.h"
#include "formats/openscad/solids.h"

/* What the ancestors decide about a subtree. */
typedef struct {
    const SvSlab *slab; /* NULL among solids */
    bool extruded;      /* the slab is the model's, and not merely a way to show flat shapes */
    bool coloured;      /* OpenSCAD's outermost colour wins */
    bool operand;       /* it is below a difference or an intersection */
} Scope;

static const SvSlab display_slab = {.bottom = -0.5, .height = 1};

static SvPiece convert(SvConversion *conversion, const SvCsgNode *node, Scope scope);

static SvPiece new_group(SvNodeKind kind)
{
    return (SvPiece){sv_node_new(kind), sv_affine_identity(), sv_bounds_empty()};
}

static void append(SvPiece *group, SvPiece piece)
{
    sv_csg_place(piece.node, &piece.transform);
    sv_node_append(group->node, piece.node);
}

static SvPiece convert_child(SvConversion *conversion, const SvCsgNode *parent, const SvCsgNode *child,
                             Scope scope)
{
    const SvDimension dimension = sv_csg_facts(conversion, child)->dimension;
    if (dimension == SV_DIMENSION_NONE)
        return convert(conversion, child, scope);
    if (!child->ghost && dimension != sv_csg_facts(conversion, parent)->operand_dimension)
        return (SvPiece){0};
    if (dimension == SV_DIMENSION_SOLID && scope.extruded)
        return (SvPiece){0};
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
static SvPiece combine(SvConversion *conversion, const SvCsgNode *node, SvNodeKind kind, Scope scope)
{
    g_autoptr(GArray) pieces = g_array_new(false, false, sizeof(SvPiece));
    size_t operands = 0, shown = 0;
    scope.operand |= kind != SV_NODE_UNION;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgNode *child = node->children[i];
        SvPiece piece = convert_child(conversion, node, child, scope);
        shown += piece.node != NULL;
        const bool decisive = kind == SV_NODE_INTERSECTION || (kind == SV_NODE_DIFFERENCE && operands == 0);
        if (!piece.node && !child->ghost && decisive)
            piece = new_group(SV_NODE_UNION);
        operands += !child->ghost;
        if (piece.node)
            g_array_append_val(pieces, piece);
    }
    const SvPiece *all = (const SvPiece *)pieces->data;
    /* A ghost is no operand, but a group of ghosts is an empty one: that group has to stay. */
    if (shown == 1 && pieces->len == 1 && all[0].node->role != SV_ROLE_GHOST)
        return all[0];

    SvPiece group = new_group(kind);
    for (guint i = 0; i < pieces->len; i++) {
        if (all[i].node->role != SV_ROLE_GHOST)
            group.bounds = combine_bounds(kind, group.bounds, all[i].bounds);
        append(&group, all[i]);
    }
    if (shown == 0)
        g_clear_pointer(&group.node, sv_node_unref);
    return group;
}

static SvPiece move(SvPiece piece, const SvRoundedMap *map, Scope scope)
{
    if (!piece.node)
        return piece;
    const SvVec3 carried = sv_affine_extent(&map->map, piece.node->error);
    piece.node->error = sv_rounded_map_error(map, piece.bounds, piece.node->error);
    piece.transform = sv_affine_multiply(&map->map, &piece.transform);
    piece.bounds = sv_affine_bounds(&map->map, piece.bounds);
    if (!scope.operand) {
        /* A whole part far from the origin is placed coarsely, but nothing cuts it there, and its own thin
         * walls are as exact as ever. */
        const double most = 1e-3 * sv_bounds_diagonal(piece.bounds);
        piece.node->error = sv_vec3_min(piece.node->error, sv_vec3_add(carried, sv_vec3(most, most, most)));
    }
    SvAffine inverse;
    if (!sv_affine_invert(&piece.transform, &inverse) || !sv_vec3_is_finite(piece.node->error))
        g_clear_pointer(&piece.node, sv_node_unref);
    return piece;
}

static SvPiece convert_transform(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    SvRoundedMap map;
    if (!sv_csg_restore_map(sv_csg_main_argument(node, "m"), &map)) {
        sv_conversion_warn(conversion, node, _("shapes under a matrix that is not finite are left out"));
        return (SvPiece){0};
    }
    if (scope.slab)
        map = sv_rounded_map_flatten(&map);
    return move(combine(conversion, node, SV_NODE_UNION, scope), &map, scope);
}

static SvPiece convert_colour(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    double channels[4];
    bool applies = !scope.coloured;
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
        channels[i] = sv_csg_number(sv_csg_item(sv_csg_main_argument(node, "c"), i), i == 3 ? 1 : -1);
        applies &= channels[i] >= 0;
        channels[i] = fmin(channels[i], 1);
    }
    scope.coloured |= applies;
    const SvPiece piece = combine(conversion, node, SV_NODE_UNION, scope);
    if (applies && piece.node) {
        piece.node->has_colour = true;
        piece.node->colour = (SvColour){channels[0], channels[1], channels[2], channels[3]};
    }
    return piece;
}

static SvPiece convert_geometry(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    if (sv_csg_facts(conversion, node)->needs_kernel)
        return sv_csg_leaf(conversion, node, scope.slab);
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
    default:
        return sv_csg_leaf(conversion, node, scope.slab);
    }
}

static SvPiece convert(SvConversion *conversion, const SvCsgNode *node, Scope scope)
{
    if (!sv_conversion_goes_on(conversion))
        return (SvPiece){0};
    const SvPiece piece = convert_geometry(conversion, node, scope);
    if (piece.node && (node->ghost || node->highlight))
        piece.node->role = node->ghost ? SV_ROLE_GHOST : SV_ROLE_HIGHLIGHT;
    return piece;
}

SvNode *sv_csg_convert(SvConversion *conversion)
{
    const SvPiece piece = convert(conversion, conversion->tree->root, (Scope){0});
    const SvNode *top = piece.node;
    if (top && top->kind == SV_NODE_UNION && top->role == SV_ROLE_SOLID && !top->has_colour &&
        sv_affine_is_identity(&piece.transform))
        return piece.node;
    SvPiece root = new_group(SV_NODE_UNION);
    if (top)
        append(&root, piece);
    return root.node;
}
