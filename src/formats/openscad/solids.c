#include "formats/openscad/solids.h"

#include "formats/openscad/rounding.h"

typedef struct {
    const SvCsgNode *node;
    double height; /* of the slab, for a flat shape */
    SvPiece piece;
} Leaf;

static SvPiece piece_of(SvNode *node)
{
    if (node->mesh->triangle_count > 0)
        return (SvPiece){node, sv_affine_identity(), sv_mesh_bounds(node->mesh)};
    sv_node_unref(node);
    return (SvPiece){0};
}

static SvPiece new_primitive(SvNodeKind kind, SvShape shape, SvVec3 error)
{
    SvNode *node = sv_node_new(kind);
    node->shape = shape;
    node->error = error;
    sv_node_tessellate(node);
    return piece_of(node);
}

static SvPiece new_box(const SvCsgNode *node, const SvSlab *slab)
{
    const SvCsgValue *size = sv_csg_main_argument(node, "size");
    SvShape shape = {.centred = sv_csg_is_true(sv_csg_argument(node, "center"))};
    SvVec3 error = {0};
    for (int axis = 0; axis < (slab ? 2 : 3); axis++) {
        shape.size.at[axis] = sv_csg_component(size, axis)->number;
        error.at[axis] = sv_csg_rounding(sv_csg_component(size, axis), sv_csg_looks_rounded(size));
    }
    if (slab)
        shape.size.z = slab->height;
    return new_primitive(SV_NODE_BOX, shape, sv_vec3_scale(error, shape.centred ? 0.5 : 1));
}

static SvPiece new_sphere(SvConversion *conversion, const SvCsgNode *node)
{
    const SvCsgValue *radius = sv_csg_main_argument(node, "r");
    const double sides = sv_conversion_sides(conversion, node, radius->number);
    const double error = sv_csg_rounding(radius, false);
    if (!sv_conversion_afford(conversion, node, sides * (sides + 1)))
        return (SvPiece){0};
    return new_primitive(SV_NODE_SPHERE, (SvShape){.radius = radius->number, .sides = (int)sides},
                         sv_vec3(error, error, error));
}

static const SvCsgValue *radius_of(const SvCsgNode *node, const char *name)
{
    const SvCsgValue *own = sv_csg_argument(node, name);
    return own->type == SV_CSG_NUMBER ? own : sv_csg_main_argument(node, "r");
}

static SvPiece new_cylinder(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    const SvCsgValue *height = sv_csg_argument(node, "h"), *bottom = radius_of(node, "r1"),
                     *top = radius_of(node, "r2");
    const double sides = sv_conversion_sides(conversion, node, fmax(bottom->number, top->number));
    if (!sv_conversion_afford(conversion, node, 4 * sides))
        return (SvPiece){0};
    const bool cone = bottom->number != top->number;
    const SvShape shape = {.radius = bottom->number,
                           .second_radius = cone ? top->number : 0,
                           .height = slab ? slab->height : height->number,
                           .sides = (int)sides,
                           .centred = sv_csg_is_true(sv_csg_argument(node, "center"))};
    const double across = fmax(sv_csg_rounding(bottom, false), sv_csg_rounding(top, false));
    return new_primitive(cone ? SV_NODE_CONE : SV_NODE_CYLINDER, shape,
                         sv_vec3(across, across, sv_csg_rounding(height, false) / (shape.centred ? 2 : 1)));
}

static SvPiece new_leaf(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    switch (node->kind) {
    case SV_CSG_CUBE:
    case SV_CSG_SQUARE:
        return new_box(node, slab);
    case SV_CSG_SPHERE:
        return new_sphere(conversion, node);
    case SV_CSG_CYLINDER:
    case SV_CSG_CIRCLE:
        return new_cylinder(conversion, node, slab);
    default:
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID, _("this is not supported"));
        return (SvPiece){0};
    }
}

static guint hash_leaf(gconstpointer data)
{
    const Leaf *leaf = data;
    return (guint)leaf->node->index * 31 + g_double_hash(&leaf->height);
}

static gboolean leaves_equal(gconstpointer first, gconstpointer second)
{
    const Leaf *a = first, *b = second;
    return a->node == b->node && a->height == b->height;
}

static void free_leaf(gpointer data)
{
    Leaf *leaf = data;
    g_clear_pointer(&leaf->piece.node, sv_node_unref);
    g_free(leaf);
}

SvPiece sv_csg_leaf(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    if (!conversion->leaves)
        conversion->leaves = g_hash_table_new_full(hash_leaf, leaves_equal, free_leaf, NULL);
    const Leaf wanted = {.node = node, .height = slab ? slab->height : 0};
    Leaf *leaf = g_hash_table_lookup(conversion->leaves, &wanted);
    if (!leaf) {
        leaf = g_memdup2(&wanted, sizeof wanted);
        leaf->piece = new_leaf(conversion, node, slab);
        g_hash_table_add(conversion->leaves, leaf);
    }
    SvPiece piece = leaf->piece;
    if (!piece.node)
        return piece;
    piece.node = sv_node_duplicate(piece.node);
    if (slab) {
        piece.transform = sv_affine_translation(sv_vec3(0, 0, slab->bottom - piece.bounds.min.z));
        piece.bounds = sv_affine_bounds(&piece.transform, piece.bounds);
        piece.node->error.z += slab->error;
    }
    return piece;
}
