#include "tests/support/random-tree.h"

#include "geometry/shapes/primitives.h"
#include "tests/support/kinds.h"

enum {
    CELLS = 3, /* on each side of the origin */
    CHAIN_DEPTH = 80,
};

const char *sv_tree_kind_name(SvTreeKind kind)
{
    static const char *const names[SV_TREE_KIND_COUNT] = {"flush", "curved", "self-crossing", "deep"};
    return names[kind];
}

SvNode *sv_test_box(SvVec3 corner, SvVec3 size)
{
    SvNode *box = sv_node_new(SV_NODE_BOX);
    box->shape.size = size;
    box->placement.translation = corner;
    sv_node_tessellate(box);
    return box;
}

void sv_test_paint(SvNode *node, unsigned index, double alpha)
{
    const unsigned bits = 1 + index % 6;
    node->has_colour = true;
    node->colour = (SvColour){bits & 1 ? 0.8 : 0.2, bits & 2 ? 0.8 : 0.2, bits & 4 ? 0.8 : 0.2, alpha};
}

static bool one_in(GRand *random, int count)
{
    return g_rand_int_range(random, 0, count) == 0;
}

static SvVec3 random_vector(GRand *random, double least, double most)
{
    SvVec3 vector;
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] = g_rand_double_range(random, least, most);
    return vector;
}

static SvBounds lattice_cuboid(GRand *random, int least_cells, int most_cells)
{
    SvBounds cuboid;
    for (int axis = 0; axis < 3; axis++) {
        const int cells = g_rand_int_range(random, least_cells, most_cells + 1);
        const int first = g_rand_int_range(random, -CELLS, CELLS - cells + 1);
        cuboid.min.at[axis] = first * SV_RANDOM_TREE_CELL;
        cuboid.max.at[axis] = (first + cells) * SV_RANDOM_TREE_CELL;
    }
    return cuboid;
}

/* Some are mirror images, built from the far side. */
static SvNode *lattice_box(GRand *random, int least_cells, int most_cells)
{
    const SvBounds cuboid = lattice_cuboid(random, least_cells, most_cells);
    SvNode *box = sv_test_box(cuboid.min, sv_bounds_size(cuboid));
    if (one_in(random, 4)) {
        const int axis = g_rand_int_range(random, 0, 3);
        box->placement.scale.at[axis] = -1;
        box->placement.translation.at[axis] = cuboid.max.at[axis];
    }
    return box;
}

static void scatter(GRand *random, SvNode *node)
{
    node->placement.translation = random_vector(random, -5, 5);
    node->placement.rotation = random_vector(random, 0, 360);
    node->placement.scale = random_vector(random, 0.7, 1.2);
    if (one_in(random, 3))
        node->placement.scale.y *= -1;
    if (one_in(random, 4))
        node->matrix.m[0][2] = 0.3;
}

static SvNode *random_primitive(GRand *random)
{
    SvNode *leaf = sv_node_new(sv_test_random_plain_kind(random, SV_FAMILY_PRIMITIVE));
    leaf->shape.size = random_vector(random, 6, 16);
    leaf->shape.radius = g_rand_double_range(random, 4, 9);
    leaf->shape.second_radius = one_in(random, 4) && leaf->kind == SV_NODE_CONE ? 0 : 2.5;
    leaf->shape.height = g_rand_double_range(random, 6, 20);
    leaf->shape.sides = g_rand_int_range(random, 3, 14);
    leaf->shape.second_sides = 6;
    leaf->shape.centred = true;
    sv_node_tessellate(leaf);
    scatter(random, leaf);
    return leaf;
}

/* A torus whose tube is wider than its ring, with its vertices shaken: one shell that passes through itself.
 */
static SvMesh *crumpled_shell(GRand *random)
{
    SvMesh *mesh = sv_mesh_new_torus(3, 7, 7, 6);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = sv_vec3_add(mesh->vertices[i], random_vector(random, -3, 3));
    return mesh;
}

static SvMesh *flush_shells(GRand *random)
{
    SvMesh *mesh = sv_mesh_new(0, 0);
    for (int i = 0; i < 4; i++) {
        const SvBounds cuboid = lattice_cuboid(random, 2, 5);
        const SvAffine shift = sv_affine_translation(cuboid.min);
        g_autoptr(SvMesh) shell = sv_mesh_new_box(sv_bounds_size(cuboid), false);
        sv_mesh_transform(shell, &shift);
        if (i == 0)
            sv_mesh_reverse(shell);
        sv_mesh_append(mesh, shell);
    }
    return mesh;
}

static SvNode *self_crossing_leaf(GRand *random)
{
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    const bool crumpled = one_in(random, 2);
    leaf->mesh = crumpled ? crumpled_shell(random) : flush_shells(random);
    if (crumpled)
        scatter(random, leaf);
    if (one_in(random, 4))
        sv_mesh_reverse(leaf->mesh);
    leaf->rule = sv_named_rules[g_rand_int_range(random, 0, SV_NAMED_RULE_COUNT)].rule;
    return leaf;
}

static SvNode *painted(GRand *random, SvNode *leaf)
{
    sv_test_paint(leaf, g_rand_int(random), 1);
    return leaf;
}

static SvNode *random_leaf(GRand *random, SvTreeKind kind)
{
    if (kind == SV_TREE_CURVED)
        return painted(random, random_primitive(random));
    return painted(random, kind == SV_TREE_FLUSH ? lattice_box(random, 2, 5) : self_crossing_leaf(random));
}

static SvNode *random_pattern(GRand *random)
{
    SvNode *pattern = sv_node_new(sv_test_random_plain_kind(random, SV_FAMILY_PATTERN));
    pattern->shape.count = g_rand_int_range(random, 1, pattern->kind == SV_NODE_MIRROR ? 3 : 4);
    pattern->shape.step = random_vector(random, -4, 4);
    pattern->shape.axis = random_vector(random, 0.1, 1);
    sv_node_append(pattern, random_leaf(random, SV_TREE_CURVED));
    return pattern;
}

/* Operands that only a curved tree has. They never come first, so the solid stays bounded. */
static void add_oddities(GRand *random, SvNode *group)
{
    if (group->kind != SV_NODE_UNION && one_in(random, 3)) {
        SvNode *half_space = sv_node_new(SV_NODE_HALF_SPACE);
        scatter(random, half_space);
        sv_node_append(group, painted(random, half_space));
    }
    if (one_in(random, 4)) {
        SvNode *bystander = random_leaf(random, SV_TREE_CURVED);
        bystander->hidden = one_in(random, 2);
        bystander->role = bystander->hidden ? SV_ROLE_SOLID : SV_ROLE_GHOST;
        sv_node_append(group, bystander);
    }
    if (group->kind != SV_NODE_INTERSECTION && one_in(random, 6))
        sv_node_append(group, sv_node_new(SV_NODE_UNION));
}

static SvNode *random_tree(GRand *random, SvTreeKind kind, int depth)
{
    static const SvNodeKind operators[] = {SV_NODE_UNION, SV_NODE_UNION, SV_NODE_DIFFERENCE,
                                           SV_NODE_DIFFERENCE, SV_NODE_INTERSECTION};

    if (depth == 0)
        return kind == SV_TREE_CURVED && one_in(random, 6) ? random_pattern(random)
                                                           : random_leaf(random, kind);
    SvNode *group = sv_node_new(operators[g_rand_int_range(random, 0, G_N_ELEMENTS(operators))]);
    const int count = group->kind == SV_NODE_INTERSECTION ? 2 : g_rand_int_range(random, 2, 4);
    for (int i = 0; i < count; i++)
        sv_node_append(group,
                       random_tree(random, kind, i == 0 ? depth - 1 : g_rand_int_range(random, 0, depth)));
    if (kind == SV_TREE_CURVED)
        add_oddities(random, group);
    return group;
}

/* Now and then the whole chain so far becomes a cutter, so that negations nest. */
static SvNode *random_chain(GRand *random)
{
    SvNode *chain = painted(random, lattice_box(random, 4, 6));
    for (int depth = 0; depth < CHAIN_DEPTH; depth++) {
        SvNode *group = sv_node_new(depth % 2 ? SV_NODE_UNION : SV_NODE_DIFFERENCE);
        const bool inverted = group->kind == SV_NODE_DIFFERENCE && one_in(random, 5);
        SvNode *box = painted(random, inverted ? lattice_box(random, 5, 6) : lattice_box(random, 1, 3));
        sv_node_append(group, inverted ? box : chain);
        sv_node_append(group, inverted ? chain : box);
        chain = group;
    }
    return chain;
}

static SvViewpoint random_viewpoint(GRand *random, guint32 turn)
{
    const SvVec3 bearing = sv_vec3_unit(random_vector(random, -1, 1));
    const SvVec3 target = random_vector(random, -2, 2);
    switch (turn % 3) {
    case 0:
        return (SvViewpoint){sv_vec3_scale(bearing, 65), target, 30, 0};
    case 1:
        return (SvViewpoint){sv_vec3_scale(bearing, 65), target, 30, 34};
    default:
        return (SvViewpoint){sv_vec3_scale(bearing, g_rand_double_range(random, 6, 14)), target, 80, 0};
    }
}

/* The planes face the eye, so that their caps show. The first two are planes of the lattice. */
static SvSections random_sections(GRand *random, const SvAffine *turn, SvVec3 eye, bool cutaway)
{
    SvSections sections = {.count = g_rand_int_range(random, 2, 5), .cutaway = cutaway};
    for (int i = 0; i < sections.count; i++) {
        SvVec3 normal = i < 2 ? sv_affine_column(turn, i) : random_vector(random, -2, 2);
        if (sv_vec3_dot(normal, eye) < 0)
            normal = sv_vec3_scale(normal, -1);
        const int cells = g_rand_int_range(random, 0, 2) + (cutaway ? -1 : 1);
        sections.planes[i] = (SvSection){normal, cells * SV_RANDOM_TREE_CELL, .disabled = i == 3};
    }
    return sections;
}

SvDocument *sv_random_document(SvTreeKind kind, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * SV_TREE_KIND_COUNT + kind);
    SvDocument *document = sv_document_new();
    SvNode *root = document->root;
    root->placement.rotation = random_vector(random, 5, 85);
    if (kind == SV_TREE_DEEP)
        sv_node_append(root, random_chain(random));
    for (int i = 0; i < 2 && kind != SV_TREE_DEEP; i++)
        sv_node_append(root, random_tree(random, kind, kind == SV_TREE_FLUSH ? 3 : 2 - i));

    document->look.style = SV_STYLE_SHADED;
    document->has_viewpoint = true;
    document->viewpoint = random_viewpoint(random, seed);
    const SvAffine turn = sv_node_transform(root, 0);
    if (seed % 4 >= 2)
        document->sections = random_sections(random, &turn, document->viewpoint.eye, seed % 4 == 3);
    return document;
}
