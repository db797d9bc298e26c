/* What a .scad's nodes carry, and what stays when it is run again. */
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "model/tree.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

static const char model[] = "width = 50; vents = 3; feet = true;\n"
                            "module up(z) translate([0, 0, z]) children();\n"
                            "module vent() cube([2, 2, 9]);\n"
                            "module shell() hull() { sphere(5); translate([width, 0, 0]) sphere(5); }\n"
                            "if (feet) cube(1);\n"
                            "difference() {\n"
                            "    shell();\n"
                            "    for (i = [1 : vents]) up(i) vent();\n"
                            "}\n"
                            "module label() linear_extrude(1) text(\"A\");\n"
                            "up(9) label();\n";

static SvDocument *run(const char *text, const char *definition, const SvDocument *earlier)
{
    g_autofree char *path = sv_test_write_model("rerun.scad", text);
    const SvLoadOptions options = {.definitions = (const char *const[]){definition, NULL},
                                   .cache = earlier ? earlier->cache : NULL};
    SvDocument *document = sv_load(path, &options, NULL, NULL);
    ck_assert_ptr_nonnull(document);
    return document;
}

/* The first of that name. */
static const SvNode *find(const SvNode *node, const char *name)
{
    const SvNode *found = g_strcmp0(node->name, name) == 0 ? node : NULL;
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = find(node->children[i], name);
    return found;
}

static void assert_unique_ids(const SvNode *node, GHashTable *seen)
{
    ck_assert(g_hash_table_add(seen, GUINT_TO_POINTER(node->id)));
    for (size_t i = 0; i < node->child_count; i++)
        assert_unique_ids(node->children[i], seen);
}

START_TEST(a_node_has_its_modules_name_and_its_calls)
{
    g_autoptr(SvDocument) document = run(model, NULL, NULL);
    const SvNode *vent = find(document->root, "vent");
    ck_assert(vent->kind == SV_NODE_BOX && vent->origin->line == 3);
    ck_assert(g_str_equal(vent->origin->caller->name, "vent") && vent->origin->caller->line == 8);
    ck_assert(find(document->root, "shell")->kind == SV_NODE_HULL && !find(document->root, "shell")->mesh);
    ck_assert(find(document->root, "label") && !find(document->root, "up"));
}
END_TEST

START_TEST(ids_survive_other_values_and_edits_of_the_source)
{
    static const char *const definitions[] = {"width=70", "vents=1", "vents=3000", "feet=false"};
    static const char *const names[] = {"vent", "shell", "label"};
    g_autoptr(SvDocument) first = run(model, NULL, NULL);
    g_autofree char *edited =
        g_strconcat("// More lines, and another solid first.\nrotate(9) cylinder();\n", model, NULL);
    g_autoptr(SvDocument) second = run(edited, definitions[_i], NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        ck_assert_uint_eq(find(first->root, names[i])->id, find(second->root, names[i])->id);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    assert_unique_ids(second->root, seen);
}
END_TEST

START_TEST(a_changed_number_remakes_one_leaf)
{
    g_autoptr(SvDocument) first = run(model, NULL, NULL);
    g_autoptr(SvScene) before = sv_scene_new(first, NULL);
    g_autoptr(SvDocument) second = run(model, "width=51", first);
    g_autoptr(SvScene) after = sv_scene_new(second, NULL);
    ck_assert_uint_eq(before->leaf_count, after->leaf_count);
    for (size_t i = 0; i < after->leaf_count; i++)
        ck_assert((before->leaves[i].surface != after->leaves[i].surface) ==
                  (after->leaves[i].source == find(second->root, "shell")->id));
}
END_TEST

START_TEST(a_source_needs_no_tolerance_for_six_digits)
{
    static const char text[] =
        "difference() { cube([9, 9, 200 / 3]); translate([2, 2, 100 / 3]) cube([5, 5, 100 / 3]); }";
    g_autofree char *path = sv_test_write_model("thirds.scad", text);
    g_autoptr(SvDocument) document =
        sv_load(path, &(SvLoadOptions){.openscad = _i ? "openscad" : NULL}, NULL, NULL);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert((scene->leaves[1].error.z > 0) == _i);
}
END_TEST

START_TEST(a_flattened_operand_counts_on_either_route)
{
    g_autofree char *path = sv_test_write_model(
        "support.scad", "hull() { translate([0, 0, 20]) cube(10); scale([1, 1, 0]) cube(10); }");
    g_autoptr(SvDocument) document =
        sv_load(path, &(SvLoadOptions){.openscad = _i ? "openscad" : NULL}, NULL, NULL);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert(scene->bounds.min.z == 0 && scene->bounds.max.z == 30);
}
END_TEST

static const struct {
    const char *statement, *file;
} absences[] = {
    {"import(\"absent part.stl\");", "/absent part.stl"},
    {"linear_extrude(1) import(\"absent.dxf\");", "/absent.dxf"},
    {"hull() surface(\"absent.dat\");", "/absent.dat"},
};

START_TEST(a_missing_file_is_watched_and_fails_an_export_unless_it_is_a_ghost)
{
    for (int ghost = 0; ghost < 2; ghost++) {
        g_autofree char *text = g_strconcat("cube();\n", ghost ? "%" : "", absences[_i].statement, NULL);
        g_autofree char *path = sv_test_write_model("lacking.scad", text);
        g_autoptr(SvLoadReport) report = sv_load_report_new();
        g_autoptr(SvDocument) document = sv_load(path, NULL, report, NULL);
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        ck_assert(scene->leaf_count == 1 && scene->note_count == 1 && sv_scene_check(scene, NULL) == ghost);
        ck_assert(strstr(scene->notes[0].text, "lacking.scad:2: ") &&
                  strstr(scene->notes[0].text, absences[_i].file));
        ck_assert(sv_tree_find(document->root, scene->notes[0].node)->fault);
        ck_assert(
            g_str_has_suffix(report->dependencies->pdata[report->dependencies->len - 1], absences[_i].file));
    }
}
END_TEST

START_TEST(an_import_is_read_again_only_when_it_changes)
{
    static const char text[] = "surface(\"land.dat\");";
    g_free(sv_test_write_model("land.dat", "1 1\n1 2\n"));
    g_autoptr(SvDocument) first = run(text, NULL, NULL);
    g_autoptr(SvDocument) second = run(text, NULL, first);
    ck_assert(first->root->children[0]->mesh == second->root->children[0]->mesh);
    g_free(sv_test_write_model("land.dat", "1 1\n1 3\n"));
    g_autoptr(SvDocument) third = run(text, NULL, first);
    ck_assert_double_eq(sv_mesh_bounds(third->root->children[0]->mesh).max.z, 3);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("reruns", &tests);
    tcase_add_test(tests, a_node_has_its_modules_name_and_its_calls);
    tcase_add_loop_test(tests, ids_survive_other_values_and_edits_of_the_source, 0, 4);
    tcase_add_test(tests, a_changed_number_remakes_one_leaf);
    tcase_add_loop_test(tests, a_source_needs_no_tolerance_for_six_digits, 0, 2);
    tcase_add_loop_test(tests, a_flattened_operand_counts_on_either_route, 0, 2);
    tcase_add_loop_test(tests, a_missing_file_is_watched_and_fails_an_export_unless_it_is_a_ghost, 0,
                        G_N_ELEMENTS(absences));
    tcase_add_test(tests, an_import_is_read_again_only_when_it_changes);
    return suite;
}
