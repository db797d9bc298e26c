#include "tests/support/hard-trees.h"

#include "formats/csg/csg-file.h"
#include "tests/support/random-tree.h"

#include <check.h>

typedef void (*LeafFunc)(GRand *random, SvNode *leaf);

static void change_leaves(GRand *random, SvNode *node, LeafFunc change)
{
    for (size_t i = 0; i < node->child_count; i++)
        change_leaves(random, node->children[i], change);
    if (sv_node_is_leaf(node)) {
        change(random, node);
        sv_node_tessellate(node);
    }
}

static void make_round(GRand *random, SvNode *leaf, double radius, double height, int sides)
{
    static const SvNodeKind kinds[] = {SV_NODE_CYLINDER, SV_NODE_CYLINDER, SV_NODE_SPHERE, SV_NODE_CONE};
    leaf->kind = kinds[g_rand_int_range(random, 0, G_N_ELEMENTS(kinds))];
    leaf->shape = (SvShape){.radius = radius, .height = height, .sides = sides, .centred = true};
    leaf->placement = (SvPlacement){.scale = sv_vec3(1, 1, 1)};
}

static void make_tangent(GRand *random, SvNode *leaf)
{
    if (g_rand_int_range(random, 0, 3) == 0)
        return;
    const double radius = SV_RANDOM_TREE_CELL * g_rand_int_range(random, 1, 3);
    const double height = 2 * SV_RANDOM_TREE_CELL * g_rand_int_range(random, 1, 3);
    make_round(random, leaf, radius, height, 4 * g_rand_int_range(random, 1, 4));
    for (int axis = 0; axis < 3; axis++) {
        leaf->placement.translation.at[axis] = SV_RANDOM_TREE_CELL * g_rand_int_range(random, -2, 3);
        leaf->placement.rotation.at[axis] = 90 * g_rand_int_range(random, 0, 4);
    }
}

/* Some are nudged too, by anything from a double's rounding to a visible amount. */
static void make_coincident(GRand *random, SvNode *leaf)
{
    const double height = 2 * SV_RANDOM_TREE_CELL * g_rand_int_range(random, 1, 4);
    make_round(random, leaf, 2 * SV_RANDOM_TREE_CELL, height, 6 * g_rand_int_range(random, 1, 4));
    if (leaf->kind == SV_NODE_CYLINDER)
        leaf->shape.sides = g_rand_int_range(random, 5, 65);
    const int nudged = g_rand_int_range(random, 0, 18);
    const double nudge = pow(10, g_rand_double_range(random, -14, -2));
    if (nudged < 6)
        (nudged < 3 ? &leaf->placement.translation : &leaf->placement.rotation)->at[nudged % 3] = nudge;
}

static SvDocument *new_plain(SvTreeFamily family, guint32 seed, GRand *random)
{
    const SvTreeKind kind = family == SV_HARD_SELF_CROSSING ? SV_TREE_SELF_CROSSING
                            : family == SV_HARD_CURVED      ? SV_TREE_CURVED
                            : family == SV_HARD_DEEP        ? SV_TREE_DEEP
                                                            : SV_TREE_FLUSH;
    SvDocument *document = sv_random_document(kind, seed);
    if (family == SV_HARD_TANGENT || family == SV_HARD_COINCIDENT)
        change_leaves(random, document->root, family == SV_HARD_TANGENT ? make_tangent : make_coincident);
    if (seed % 4 == 0 && family != SV_HARD_ROUNDED)
        document->root->placement.rotation = sv_vec3(0, 0, 0);
    return document;
}

/* As OpenSCAD prints it. Each box has a matrix of its own, so that no two are rounded alike. */
static void print_csg(const SvNode *node, const SvAffine *outer, GString *text)
{
    const SvAffine own = sv_node_transform(node, 0), whole = sv_affine_multiply(outer, &own);
    if (sv_node_is_leaf(node)) {
        const SvColour colour = node->colour;
        const SvVec3 size = node->shape.size;
        g_string_append_printf(text, "color([%g, %g, %g, 1]) { multmatrix([", colour.red, colour.green,
                               colour.blue);
        for (int row = 0; row < 3; row++)
            g_string_append_printf(text, "[%g, %g, %g, %g], ", whole.m[row][0], whole.m[row][1],
                                   whole.m[row][2], whole.m[row][3]);
        g_string_append_printf(text, "[0, 0, 0, 1]]) { cube(size = [%g, %g, %g], center = false); } }\n",
                               size.x, size.y, size.z);
        return;
    }
    g_string_append(text, node->kind == SV_NODE_UNION        ? "union() {\n"
                          : node->kind == SV_NODE_DIFFERENCE ? "difference() {\n"
                                                             : "intersection() {\n");
    for (size_t i = 0; i < node->child_count; i++)
        print_csg(node->children[i], &whole, text);
    g_string_append(text, "}\n");
}

static void round_to_six_digits(SvHardTree *tree)
{
    const SvAffine identity = sv_affine_identity();
    g_autoptr(GString) text = g_string_new(NULL);
    print_csg(tree->meant->root, &identity, text);
    SvNode *root = sv_csg_read(text->str, &(SvCsgSource){.path = "rounded.csg"}, NULL);
    ck_assert_ptr_nonnull(root);
    sv_document_set_root(tree->given, root);
    tree->given->sections.count = tree->meant->sections.count = 0;
    tree->rounding = 3e-4;
}

static void move_far(SvHardTree *tree, GRand *random)
{
    const double reach = pow(10, g_rand_double_range(random, 2.5, 6));
    for (int axis = 0; axis < 3; axis++)
        tree->shift.at[axis] = g_rand_double_range(random, -reach, reach);
    SvNode *root = sv_node_copy(tree->meant->root);
    root->placement.translation = tree->shift;
    sv_document_set_root(tree->given, root);
    for (int i = 0; i < tree->given->sections.count; i++) {
        SvSection *plane = &tree->given->sections.planes[i];
        plane->offset += sv_vec3_dot(plane->normal, tree->shift);
    }
}

SvHardTree sv_hard_tree_new(guint32 seed)
{
    static const char *const names[] = {
        [SV_HARD_FLUSH] = "flush",
        [SV_HARD_ROUNDED] = "rounded",
        [SV_HARD_TANGENT] = "tangent",
        [SV_HARD_COINCIDENT] = "nearly coincident",
        [SV_HARD_SELF_CROSSING] = "self-crossing",
        [SV_HARD_FAR] = "far",
        [SV_HARD_CURVED] = "curved",
        [SV_HARD_DEEP] = "deep",
    };
    static const SvTreeFamily moved[] = {SV_HARD_FLUSH, SV_HARD_TANGENT, SV_HARD_COINCIDENT,
                                         SV_HARD_SELF_CROSSING, SV_HARD_CURVED};

    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const SvTreeFamily family = seed % SV_HARD_FAMILY_COUNT;
    const SvTreeFamily base =
        family == SV_HARD_FAR ? moved[g_rand_int_range(random, 0, G_N_ELEMENTS(moved))] : family;
    SvHardTree tree = {.family = names[family],
                       .meant = new_plain(base, seed / SV_HARD_FAMILY_COUNT, random)};
    tree.given = sv_document_copy(tree.meant);
    if (family == SV_HARD_ROUNDED)
        round_to_six_digits(&tree);
    if (family == SV_HARD_FAR)
        move_far(&tree, random);
    tree.is_lattice = (base == SV_HARD_FLUSH || base == SV_HARD_ROUNDED || base == SV_HARD_DEEP) &&
                      tree.meant->sections.count == 0;
    return tree;
}

void sv_hard_tree_clear(SvHardTree *tree)
{
    sv_document_unref(tree->given);
    sv_document_unref(tree->meant);
}
