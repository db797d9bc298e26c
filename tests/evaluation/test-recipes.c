/* Recipes as the editor makes them, held to formulas. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "model/edit.h"
#include "output/scad-export.h"
#include "solid/solid.h"
#include "tests/support/kinds.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

#define FIXTURE "tests/formats/version-2/recipes.selvage"

/* 4 by 4, less a corner of 2 by 2. */
#define FLAT_L "<difference><rectangle size='4 4'/><rectangle size='2 2' translate='2 2 0'/></difference>"
#define SOLID_L "<difference><box size='4 4 1'/><box size='2 2 1' translate='2 2 0'/></difference>"
#define RAISED(flat) "<extrusion height='2'>" flat "</extrusion>"

static SvDocument *parse(const char *nodes)
{
    g_autofree char *text = g_strdup_printf("<selvage version='2'>%s</selvage>", nodes);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(bytes, "recipe.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

static double volume_of(const SvDocument *document, const SvSceneParams *params)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, params);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvSolid) solid =
        sv_scene_check(scene, &error)
            ? sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE}, &error)
            : NULL;
    ck_assert_msg(solid, "%s", error ? error->message : "");
    return sv_mesh_volume(solid->mesh);
}

static const struct {
    const char *nodes;
    double volume;
} recipes[] = {
    {FLAT_L, 12},
    {RAISED(FLAT_L), 24},
    {RAISED("<rectangle size='2 3' rotate='60 0 0' translate='0 0 50'/>"), 6},
    {RAISED("<linear-array count='3' step='1 0 7'><rectangle size='2 1'/></linear-array>"), 8},
    {"<extrusion height='3' top-scale='0 0' centred='true'><mirror normal='1 0 0'>" FLAT_L
     "</mirror></extrusion>",
     24},
    {"<revolution sides='4'><rectangle size='1 2' translate='2 0 0'/></revolution>", 20},
    {RAISED("<hull>" FLAT_L "</hull>"), 28},
    {RAISED("<minkowski>" FLAT_L "<rectangle size='1 1'/></minkowski>"), 42},
    {RAISED("<offset distance='1' corners='sharp'>" FLAT_L "</offset>"), 64},
    {RAISED("<offset distance='-0.5' corners='sharp'>" FLAT_L "</offset>"), 10},
    {RAISED("<fill><difference><circle radius='3' sides='4'/><circle radius='1'/></difference></fill>"), 36},
    {RAISED("<resize size='8 0 0' auto-y='true'>" FLAT_L "</resize>"), 96},
    {RAISED("<hull><resize size='8 0 0'>" FLAT_L "</resize></hull>"), 56},
    {RAISED("<projection><union translate='0 0 9'>" SOLID_L "</union></projection>"), 24},
    {RAISED("<projection cut='true'><cone radius='4' height='2' sides='4' centred='true'/></projection>"),
     16},
    {"<hull>" SOLID_L "</hull>", 14},
    {"<hull><linear-array step='2 0 0'><box size='1 1 1'/></linear-array><box size='9 9 9' "
     "hidden='true'/></hull>",
     5},
    {"<hull><box size='1 1 1' translate='0 0 4'/><box size='1 1 1' scale='1 1 0'/></hull>", 5},
    {"<hull><intersection><box size='2 2 2' centred='true'/><half-space/></intersection></hull>", 4},
    {"<minkowski><box size='1 1 1'/>" SOLID_L "<box size='0.5 0.5 1'/></minkowski>", (5.5 * 5.5 - 4) * 3},
    {"<minkowski>" SOLID_L SOLID_L "</minkowski>", (64 - 12) * 2},
    {"<minkowski>" SOLID_L "<box size='1 1 1' scale='1 1 0'/></minkowski>", 21},
    {"<difference><box size='9 9 2'/><minkowski>" SOLID_L "<box size='1 1 1'/></minkowski></difference>",
     162 - 42},
    {"<resize size='2 0 3'><intersection><box size='9 9 9'/>" SOLID_L "</intersection></resize>", 18},
};

START_TEST(a_recipe_has_its_volume)
{
    g_autoptr(SvDocument) document = parse(recipes[_i].nodes);
    ck_assert_double_eq_tol(volume_of(document, NULL), recipes[_i].volume, 1e-6);
}
END_TEST

START_TEST(an_exported_source_gives_the_same_volume)
{
    g_autoptr(SvDocument) document = parse(recipes[_i].nodes);
    g_autofree char *path = sv_test_scratch_path("exported.scad");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    g_autoptr(SvDocument) again = sv_test_load(path);
    ck_assert_double_eq_tol(volume_of(again, NULL), recipes[_i].volume, 1e-6);
}
END_TEST

START_TEST(openscad_makes_the_same_solid_of_an_export)
{
    g_autoptr(SvDocument) document = parse(
        "<revolution sides='5' start='20'><circle radius='2' sides='5' translate='6 0 0'/></revolution>"
        "<revolution degrees='-100' start='70' sides='9' translate='0 0 6'>" FLAT_L "</revolution>"
        "<extrusion height='3' twist='40' slices='2' top-scale='0.5 1' translate='12 0 0'><offset "
        "distance='0.5' corners='chamfered'>" FLAT_L "</offset></extrusion>"
        "<text words='\"L\\' halign='right' valign='top' size='6' translate='0 -9 3' rotate='30 0 0'/>");
    g_autofree char *path = sv_test_scratch_path("all.scad"), *stl_path = sv_test_scratch_path("all.stl");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    ck_assert(sv_test_export_exact(path, stl_path));
    sv_test_assert_same_solid(document, stl_path, 80);
}
END_TEST

START_TEST(a_sum_stays_live_and_is_one_part)
{
    g_autoptr(SvDocument) document =
        parse("<minkowski>" SOLID_L "<sphere radius='1' sides='8'/></minkowski>");
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    size_t convex = 0;
    for (size_t i = 0; i < scene->leaf_count; i++) {
        convex += scene->leaves[i].surface->polytope != NULL;
        ck_assert(scene->leaves[i].part == 0 && scene->leaves[i].source == document->root->children[0]->id);
    }
    ck_assert(convex > 1 && convex + 1 == scene->leaf_count);
}
END_TEST

START_TEST(an_edit_recomputes_only_what_it_touches)
{
    g_autoptr(SvDocument) document = parse(
        "<hull><sphere radius='1'/></hull><hull><box size='1 2 3'/></hull>" RAISED("<text words='A'/>"));
    g_autoptr(SvScene) before = sv_scene_new(document, NULL);
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    SvNode *moved = sv_edit_node(draft, document->root->children[0]->id);
    moved->placement.rotation.x = 30;
    moved->name = g_strdup("moved");
    sv_edit_node(draft, document->root->children[1]->children[0]->id)->placement.translation.x = 1;
    g_autoptr(SvScene) after = sv_scene_new(draft, NULL);
    ck_assert(before->leaves[0].surface == after->leaves[0].surface);
    ck_assert(before->leaves[1].surface != after->leaves[1].surface);
    ck_assert(before->leaves[2].surface == after->leaves[2].surface);
}
END_TEST

START_TEST(a_recipe_follows_its_operands_keys)
{
    g_autoptr(SvDocument) document = parse("<hull><box size='1 1 1'/><box size='1 1 1'><key time='0'/><key "
                                           "time='4' translate='4 0 0'/></box></hull>");
    for (int time = 0; time < 4; time++)
        ck_assert_double_eq_tol(volume_of(document, &(SvSceneParams){.time = time}), 1 + time, 1e-9);
}
END_TEST

START_TEST(an_operand_can_be_shown_alone)
{
    g_autoptr(SvDocument) document =
        parse("<resize size='8 0 0'>" RAISED("<hull>" FLAT_L "</hull>") "</resize>");
    const SvNodeId id = document->root->children[0]->children[0]->children[0]->children[0]->id;
    ck_assert_double_eq_tol(volume_of(document, &(SvSceneParams){.only = &id, .only_count = 1}), 48, 1e-6);
}
END_TEST

START_TEST(a_cancelled_evaluation_leaves_nothing_behind)
{
    g_autoptr(SvDocument) document = parse("<hull>" SOLID_L "</hull>");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(
        sv_scene_new(document, &(SvSceneParams){.progress = &(SvProgress){.cancellable = cancellable}}));
    ck_assert_double_eq_tol(volume_of(document, NULL), 14, 1e-6);
}
END_TEST

START_TEST(a_recalled_note_names_its_own_node)
{
    g_autoptr(SvDocument) document = parse("<hull><box size='1 1 1'/><half-space name='Floor'/></hull>"
                                           "<hull><box size='1 1 1'/><half-space name='Wall'/></hull>" RAISED(
                                               "<box name='Lost' size='1 1 1'/>"));
    for (int round = 0; round < 2; round++) {
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        g_autoptr(GString) notes = g_string_new(NULL);
        for (size_t i = 0; i < scene->note_count; i++)
            g_string_append_printf(notes, "%s %s\n", scene->notes[i].is_fault ? "fault" : "warning",
                                   scene->notes[i].text);
        ck_assert(scene->note_count == 3 && strstr(notes->str, "fault Floor: ") &&
                  strstr(notes->str, "fault Wall: ") && strstr(notes->str, "warning Lost: "));
    }
}
END_TEST

static SvNode *new_random_tree(GRand *random, int depth)
{
    static const SvFamily leaves[] = {SV_FAMILY_PRIMITIVE, SV_FAMILY_FLAT};
    static const SvFamily groups[] = {SV_FAMILY_BOOLEAN, SV_FAMILY_OPERATION, SV_FAMILY_OPERATION};
    SvNode *node = sv_node_new(sv_test_random_kind(random, depth > 0 ? groups[g_rand_int_range(random, 0, 3)]
                                                                     : leaves[g_rand_boolean(random)]));
    node->shape.sides = node->shape.second_sides = 3;
    node->shape.fineness.count = 3;
    node->placement.translation =
        sv_vec3(g_rand_int_range(random, 0, 3) * 7, g_rand_int_range(random, -1, 2) * 5, 0);
    node->hidden = g_rand_int_range(random, 0, 12) == 0;
    sv_node_tessellate(node);
    for (int i = 0; depth > 0 && i < 2; i++)
        sv_node_append(node, new_random_tree(random, g_rand_int_range(random, 0, depth)));
    return node;
}

/* Whatever a key leaves out would show here, as a product of some earlier tree. */
START_TEST(a_shared_cache_changes_no_result)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(SvCache) shared = sv_cache_new();
    for (int round = 0; round < 150; round++) {
        g_autoptr(SvDocument) document = sv_document_new();
        sv_node_append(document->root, new_random_tree(random, 2));
        g_autoptr(SvScene) fresh = sv_scene_new(document, NULL);
        sv_document_set_cache(document, shared);
        g_autoptr(SvScene) recalled = sv_scene_new(document, NULL);
        ck_assert(fresh->triangle_count == recalled->triangle_count &&
                  fresh->note_count == recalled->note_count);
        ck_assert(sv_vec3_equal(fresh->bounds.min, recalled->bounds.min) &&
                  sv_vec3_equal(fresh->bounds.max, recalled->bounds.max));
    }
}
END_TEST

START_TEST(version_2_keeps_its_solid_and_its_bytes)
{
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(SvDocument) document = sv_test_load(path);
    g_autoptr(GBytes) saved = sv_document_serialise(document, path);
    ck_assert(g_bytes_get_size(saved) == strlen(text) &&
              memcmp(g_bytes_get_data(saved, NULL), text, strlen(text)) == 0);

    /* Each node's name is its volume. The text's font exists nowhere, and its outlines are a square. */
    for (size_t i = 0; i < document->root->child_count; i++) {
        const SvNode *node = document->root->children[i];
        ck_assert_double_eq_tol(volume_of(document, &(SvSceneParams){.only = &node->id, .only_count = 1}),
                                g_ascii_strtod(node->name, NULL), 1e-6);
    }
}
END_TEST

START_TEST(only_what_is_new_needs_version_2)
{
    g_autoptr(SvDocument) old = parse(SOLID_L);
    g_autoptr(GBytes) old_text = sv_document_serialise(old, NULL);
    ck_assert(g_strstr_len(g_bytes_get_data(old_text, NULL), (gssize)g_bytes_get_size(old_text),
                           "<selvage version=\"1\""));

    g_autoptr(SvDocument) lettered = parse("<text words='o'/>");
    g_autoptr(GBytes) bytes = sv_document_serialise(lettered, NULL);
    g_autoptr(SvDocument) again = sv_document_parse(bytes, "o.selvage", NULL, NULL, NULL);
    ck_assert_uint_eq(again->root->children[0]->shape.outlines->sizes->len, 2);
    ck_assert_double_eq(volume_of(again, NULL), volume_of(lettered, NULL));

    static const char early[] = "<selvage version='1'>\n<hull/></selvage>";
    g_autoptr(GBytes) early_bytes = g_bytes_new_static(early, strlen(early));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_document_parse(early_bytes, "early.selvage", NULL, NULL, &error));
    ck_assert(strstr(error->message, "early.selvage:2: <hull> needs version"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("recipes", &tests);
    tcase_add_loop_test(tests, a_recipe_has_its_volume, 0, G_N_ELEMENTS(recipes));
    tcase_add_loop_test(tests, an_exported_source_gives_the_same_volume, 0, G_N_ELEMENTS(recipes));
    tcase_add_test(tests, openscad_makes_the_same_solid_of_an_export);
    tcase_add_test(tests, a_sum_stays_live_and_is_one_part);
    tcase_add_test(tests, an_edit_recomputes_only_what_it_touches);
    tcase_add_test(tests, a_recipe_follows_its_operands_keys);
    tcase_add_test(tests, an_operand_can_be_shown_alone);
    tcase_add_test(tests, a_cancelled_evaluation_leaves_nothing_behind);
    tcase_add_test(tests, a_recalled_note_names_its_own_node);
    tcase_add_test(tests, a_shared_cache_changes_no_result);
    tcase_add_test(tests, version_2_keeps_its_solid_and_its_bytes);
    tcase_add_test(tests, only_what_is_new_needs_version_2);
    return suite;
}
