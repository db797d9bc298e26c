/* The reference caster judges the engines, so here it is judged by arithmetic. */
#include "geometry/shapes/primitives.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

/* The changes along X, as text such as "1+ 3-". */
static void assert_changes(const SvDocument *document, SvVec3 origin, const char *expected)
{
    g_autoptr(SvReference) reference = sv_reference_new(document, 0);
    g_autoptr(GArray) changes = sv_reference_cast(reference, origin, sv_vec3(1, 0, 0));
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i);
        g_string_append_printf(text, "%s%g%c", i ? " " : "", change->distance, change->material ? '+' : '-');
    }
    ck_assert_str_eq(text->str, expected);
}

static SvNode *slab(double from, double to)
{
    return sv_test_box(sv_vec3(from, -1, -1), sv_vec3(to - from, 2, 2));
}

/* The ray runs through the middle of each face, and so along the diagonals that split them. */
START_TEST(operators_and_flush_faces)
{
    static const SvNodeKind kinds[] = {SV_NODE_UNION, SV_NODE_INTERSECTION, SV_NODE_DIFFERENCE};
    static const char *const expected[] = {"1+ 3+ 5-", "3+ 5-", "1+ 3-"};

    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *group = sv_node_new(kinds[_i]);
    sv_node_append(group, slab(1, 5));
    sv_node_append(group, slab(3, 5));
    sv_node_append(document->root, group);
    assert_changes(document, sv_vec3(0, 0, 0), expected[_i]);
}
END_TEST

/* Nested shells give the winding numbers 1, 2, 3, 2, 1, and then an inside-out one gives -1. */
START_TEST(rules)
{
    static const char *const expected[] = {"1+ 6- 7+ 8-", "1+ 6-", "1+ 3- 4+ 6-", "1+ 2- 3+ 4- 5+ 6- 7+ 8-"};
    static const double spans[][2] = {{1, 6}, {2, 5}, {3, 4}, {7, 8}};

    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_new(0, 0);
    leaf->rule = _i;
    for (size_t i = 0; i < G_N_ELEMENTS(spans); i++) {
        g_autoptr(SvMesh) shell = sv_mesh_new_box(sv_vec3(spans[i][1] - spans[i][0], 2, 2), false);
        const SvAffine shift = sv_affine_translation(sv_vec3(spans[i][0], -1, -1));
        sv_mesh_transform(shell, &shift);
        if (i == 3)
            sv_mesh_reverse(shell);
        sv_mesh_append(leaf->mesh, shell);
    }
    sv_node_append(document->root, leaf);
    assert_changes(document, sv_vec3(0, 0, 0), expected[_i]);
}
END_TEST

START_TEST(sections_and_starting_inside)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, slab(1, 9));
    assert_changes(document, sv_vec3(2, 0, 0), "0+ 7-");

    document->sections =
        (SvSections){{{sv_vec3(-2, 0, 0), -6, false}, {sv_vec3(1, 0, 0), 7, false}}, 2, false};
    assert_changes(document, sv_vec3(0, 0, 0), "3+ 7-");
    document->sections =
        (SvSections){{{sv_vec3(-1, 0, 0), -7, false}, {sv_vec3(1, 0, 0), 3, false}}, 2, true};
    assert_changes(document, sv_vec3(0, 0, 0), "1+ 3- 7+ 9-");
}
END_TEST

START_TEST(mirrors_and_half_spaces)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *difference = sv_node_new(SV_NODE_DIFFERENCE), *mirror = sv_node_new(SV_NODE_MIRROR);
    SvNode *box = slab(1, 4), *half_space = sv_node_new(SV_NODE_HALF_SPACE);
    box->rule = SV_RULE_POSITIVE;
    half_space->placement.rotation.y = 90;
    half_space->placement.translation.x = -3;
    sv_node_append(mirror, box);
    sv_node_append(difference, mirror);
    sv_node_append(difference, half_space);
    sv_node_append(document->root, difference);
    assert_changes(document, sv_vec3(-10, 0, 0), "7+ 9- 11+ 14-");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("reference", &tests);
    tcase_add_loop_test(tests, operators_and_flush_faces, 0, 3);
    tcase_add_loop_test(tests, rules, 0, SV_NAMED_RULE_COUNT);
    tcase_add_test(tests, sections_and_starting_inside);
    tcase_add_test(tests, mirrors_and_half_spaces);
    return suite;
}
