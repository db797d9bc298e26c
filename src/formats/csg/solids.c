#include "formats/csg/solids.h"

#include "formats/csg/flats.h"
#include "formats/mesh/mesh-file.h"
#include "geometry/repair/repair.h"
#include "geometry/shapes/extrude.h"
#include "geometry/shapes/hull.h"

typedef struct {
    const SvCsgNode *node;
    double height; /* of the slab, for a flat shape */
    SvBranch branch;
} Leaf;

static SvBranch branch_of(SvNode *node)
{
    const SvBounds bounds = sv_mesh_bounds(node->mesh);
    if (node->mesh->triangle_count > 0 &&
        isfinite(sv_bounds_diagonal(bounds) + sv_vec3_length(node->mesh->error)))
        return sv_branch_new(node, bounds);
    sv_node_unref(node);
    return (SvBranch){0};
}

static SvBranch new_primitive(SvNodeKind kind, SvShape shape, SvVec3 error)
{
    SvNode *node = sv_node_new(kind);
    node->shape = shape;
    node->error = error;
    sv_node_tessellate(node);
    return branch_of(node);
}

static SvBranch new_box(const SvCsgNode *node, const SvSlab *slab)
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

static const SvCsgValue *radius_of(const SvCsgNode *node, const char *name)
{
    const SvCsgValue *own = sv_csg_argument(node, name);
    return own->type == SV_CSG_NUMBER ? own : sv_csg_main_argument(node, "r");
}

static double sides_of(const SvConversion *conversion, const SvCsgNode *node)
{
    return sv_conversion_sides(conversion, node,
                               node->kind == SV_CSG_SPHERE
                                   ? sv_csg_main_argument(node, "r")->number
                                   : fmax(radius_of(node, "r1")->number, radius_of(node, "r2")->number));
}

static double triangles_of(const SvCsgNode *node, double sides)
{
    return node->kind == SV_CSG_SPHERE ? sides * (sides + 1) : 4 * sides;
}

void sv_csg_check_primitives(SvConversion *conversion)
{
    const size_t budget = conversion->triangles_left;
    const GPtrArray *nodes = conversion->tree->nodes;
    for (guint i = 0; i < nodes->len && !conversion->error; i++) {
        const SvCsgNode *node = nodes->pdata[i];
        if (node->kind == SV_CSG_SPHERE || node->kind == SV_CSG_CYLINDER)
            sv_conversion_afford(conversion, node, triangles_of(node, sides_of(conversion, node)));
    }
    conversion->triangles_left = budget;
}

static SvBranch new_sphere(SvConversion *conversion, const SvCsgNode *node)
{
    const SvCsgValue *radius = sv_csg_main_argument(node, "r");
    const double sides = sides_of(conversion, node);
    const double error = sv_csg_rounding(radius, false);
    if (!sv_conversion_afford(conversion, node, triangles_of(node, sides)))
        return (SvBranch){0};
    return new_primitive(SV_NODE_SPHERE, (SvShape){.radius = radius->number, .sides = (int)sides},
                         sv_vec3(error, error, error));
}

static SvBranch new_cylinder(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    const SvCsgValue *height = sv_csg_argument(node, "h");
    const SvCsgValue *bottom = radius_of(node, "r1"), *top = radius_of(node, "r2");
    const double sides = sides_of(conversion, node);
    if (!sv_conversion_afford(conversion, node, triangles_of(node, sides)))
        return (SvBranch){0};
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

/* Takes over `mesh`, which may be NULL. The leaf is named after what made it. */
static SvBranch new_mesh_leaf(const SvCsgNode *node, SvMesh *mesh)
{
    if (!mesh)
        return (SvBranch){0};
    const SvCsgValue *text = sv_csg_argument(node, "text");
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = mesh;
    leaf->name = g_strdup(text->type == SV_CSG_STRING ? text->string : sv_csg_kind_name(node->kind));
    return branch_of(leaf);
}

SvMesh *sv_csg_polyhedron(SvConversion *conversion, const SvCsgNode *node)
{
    SvMesh *mesh = sv_conversion_points(conversion, node);
    const SvCsgValue *faces = sv_csg_argument(node, "faces");
    for (size_t i = 0; i < sv_csg_length(faces); i++) {
        g_autoptr(GArray) corners = sv_conversion_indices(conversion, node, &faces->items[i], mesh);
        if (!sv_conversion_afford(conversion, node, MAX(corners->len, 2) - 2))
            break;
        sv_mesh_add_face(mesh, (const uint32_t *)corners->data, corners->len);
    }
    sv_mesh_reverse(mesh);
    return mesh;
}

static SvBranch new_polyhedron(SvConversion *conversion, const SvCsgNode *node)
{
    SvMesh *mesh = sv_csg_polyhedron(conversion, node);
    const SvRepairs repairs = sv_mesh_repair(mesh);
    g_autofree char *description = sv_repairs_describe(&repairs);
    /* OpenSCAD welds and drops collapsed faces too, so the author has nothing to mend there. */
    if (repairs.backs + repairs.flipped + repairs.holes + repairs.sheets > 0)
        sv_conversion_warn(conversion, node, description);
    const SvBranch branch = new_mesh_leaf(node, mesh);
    if (branch.node)
        branch.node->repairs = g_steal_pointer(&description);
    return branch;
}

static SvBranch new_import(SvConversion *conversion, const SvCsgNode *node)
{
    g_autofree char *path = sv_conversion_file(conversion, node);
    SvNode *leaf =
        sv_mesh_file_read(path, conversion->source->progress, conversion->source->report, &conversion->error);
    SvBranch branch = leaf ? branch_of(leaf) : (SvBranch){0};
    if (branch.node && sv_csg_is_true(sv_csg_argument(node, "center")))
        branch.transform = sv_affine_translation(sv_vec3_scale(sv_bounds_centre(branch.bounds), -1));
    return branch;
}

static SvMesh *new_hull(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvMesh) vertices = sv_csg_operand_vertices(conversion, node);
    return sv_mesh_new_hull(vertices);
}

static SvMesh *new_minkowski_sum(SvConversion *conversion, const SvCsgNode *node)
{
    SvMesh *sum = NULL;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgNode *child = node->children[i];
        if (child->ghost || sv_csg_facts(conversion, child)->dimension != SV_DIMENSION_SOLID)
            continue;
        g_autoptr(SvMesh) operand = sv_csg_vertices(conversion, child);
        if (operand->vertex_count == 0)
            continue;
        g_autoptr(SvMesh) before = sum;
        sum = before ? sv_mesh_new_convex_sum(before, operand, conversion->source->progress)
                     : sv_mesh_new_hull(operand);
    }
    sv_conversion_afford(conversion, node, sum ? (double)sum->triangle_count : 0);
    return sum;
}

static SvMesh *new_slab(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    g_autoptr(SvRegion) region = sv_csg_region(conversion, node);
    if (!sv_conversion_afford(conversion, node, 4.0 * region->points->len))
        return NULL;
    return sv_mesh_new_extrusion(region,
                                 &(SvExtrusion){.height = slab->height, .scale = {1, 1}, .slices = 1});
}

static SvMesh *new_mesh(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    const SvCsgFacts *facts = sv_csg_facts(conversion, node);
    if (slab)
        return new_slab(conversion, node, slab);
    if (facts->needs_kernel)
        return sv_mesh_ref(facts->computed);
    switch (node->kind) {
    case SV_CSG_HULL:
        return new_hull(conversion, node);
    case SV_CSG_MINKOWSKI:
        return new_minkowski_sum(conversion, node);
    case SV_CSG_LINEAR_EXTRUDE:
        return sv_csg_linear_extrusion(conversion, node);
    case SV_CSG_ROTATE_EXTRUDE:
        return sv_csg_revolution(conversion, node);
    default:
        return NULL;
    }
}

static SvBranch new_leaf(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    if (node->kind == SV_CSG_IMPORT && !sv_csg_facts(conversion, node)->needs_kernel)
        return new_import(conversion, node);
    switch (node->kind) {
    case SV_CSG_CUBE:
    case SV_CSG_SQUARE:
        return new_box(node, slab);
    case SV_CSG_SPHERE:
        return new_sphere(conversion, node);
    case SV_CSG_CYLINDER:
    case SV_CSG_CIRCLE:
        return new_cylinder(conversion, node, slab);
    case SV_CSG_POLYHEDRON:
        return new_polyhedron(conversion, node);
    default:
        return new_mesh_leaf(node, new_mesh(conversion, node, slab));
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
    g_clear_pointer(&leaf->branch.node, sv_node_unref);
    g_free(leaf);
}

SvBranch sv_csg_leaf(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab)
{
    if (!conversion->leaves)
        conversion->leaves = g_hash_table_new_full(hash_leaf, leaves_equal, free_leaf, NULL);
    const Leaf wanted = {.node = node, .height = slab ? slab->height : 0};
    Leaf *leaf = g_hash_table_lookup(conversion->leaves, &wanted);
    if (!leaf) {
        leaf = g_memdup2(&wanted, sizeof wanted);
        leaf->branch = new_leaf(conversion, node, slab);
        g_hash_table_add(conversion->leaves, leaf);
    }
    SvBranch branch = leaf->branch;
    if (!branch.node)
        return branch;
    branch.node = sv_node_duplicate(branch.node);
    if (slab) {
        branch.transform = sv_affine_translation(sv_vec3(0, 0, slab->bottom - branch.bounds.min.z));
        branch.drift += slab->error;
        branch.node->error.z += slab->error;
    }
    return branch;
}
