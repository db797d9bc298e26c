#include "base/error.h"
#include "base/limits.h"
#include "formats/mesh/mesh-file.h"
#include "tests/support/archive.h"
#include "tests/support/suite.h"

#include <string.h>

#define PART "== 3D/3dmodel.model\n"
#define MODEL "<model xmlns='http://schemas.microsoft.com/3dmanufacturing/core/2015/02'"
#define TETRAHEDRON                                                                                          \
    "<object id='0'><mesh><vertices><vertex x='0' y='0' z='0'/><vertex x='1' y='0' z='0'/>"                  \
    "<vertex x='0' y='2' z='0'/><vertex x='0' y='0' z='3'/></vertices><triangles>"                           \
    "<triangle v1='0' v2='2' v3='1'/><triangle v1='0' v2='1' v3='3'/><triangle v1='0' v2='3' v3='2'/>"       \
    "<triangle v1='1' v2='2' v3='3'/></triangles></mesh></object>"
#define SIMPLE PART MODEL "><resources>" TETRAHEDRON "</resources><build><item objectid='0'/></build></model>"

static SvNode *parse(const char *listing, SvLoadReport *report, GError **error)
{
    g_autoptr(GBytes) bytes = sv_test_archive_new(listing, strlen(listing), true);
    return sv_mesh_file_parse(bytes, "a.3mf", NULL, report, error);
}

static void check_refusal(const char *listing, const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert_msg(!parse(listing, NULL, &error), "opened despite %s", cause);
    ck_assert_msg(g_str_has_prefix(error->message, "a.3mf: ") && strstr(error->message, cause), "%s",
                  error->message);
}

static double leaf_volume(const SvNode *leaf)
{
    return sv_mesh_volume(leaf->mesh) * fabs(sv_affine_determinant(&leaf->matrix));
}

/* Objects 1 to `depth`, each holding the one before `uses` times. */
static GString *new_tower(int depth, int uses)
{
    GString *listing = g_string_new(PART MODEL "><resources>" TETRAHEDRON);
    for (int id = 1; id <= depth; id++) {
        g_string_append_printf(listing, "<object id='%d'><components>", id);
        for (int use = 0; use < uses; use++)
            g_string_append_printf(listing, "<component objectid='%d' transform='1 0 0 0 1 0 0 0 1 1 0 0'/>",
                                   id - 1);
        g_string_append(listing, "</components></object>");
    }
    g_string_append_printf(listing, "</resources><build><item objectid='%d'/></build></model>", depth);
    return listing;
}

START_TEST(units_and_transforms_are_baked_into_a_lone_leaf)
{
    /* The component turns x into y, and then the item mirrors z and moves. */
    g_autoptr(SvNode) leaf = parse(
        PART MODEL " unit='inch'><resources>" TETRAHEDRON "<object id='5' name='A &amp; B'><components>"
                   "<component objectid='0' transform='0 1 0 -1 0 0 0 0 1 0 0 1'/><component objectid='6'/>"
                   "</components></object><object id='6'><mesh/></object></resources>"
                   "<build><item objectid='5' transform='1 0 0 0 1 0 0 0 -1 10 0 0'/></build></model>",
        NULL, NULL);
    const SvBounds bounds = sv_mesh_bounds(leaf->mesh);
    ck_assert_double_lt(sv_vec3_distance(bounds.min, sv_vec3_scale(sv_vec3(8, 0, -4), 25.4)), 1e-12);
    ck_assert_double_lt(sv_vec3_distance(bounds.max, sv_vec3_scale(sv_vec3(10, 1, -1), 25.4)), 1e-12);
    ck_assert_double_eq_tol(sv_mesh_volume(leaf->mesh), pow(25.4, 3), 1e-8);
    ck_assert(sv_affine_is_identity(&leaf->matrix));
    ck_assert_str_eq(leaf->name, "A & B");
}
END_TEST

START_TEST(repeated_objects_share_a_mesh)
{
    g_autoptr(GString) listing = new_tower(2, 3);
    g_autoptr(SvNode) tree = parse(listing->str, NULL, NULL);
    ck_assert_uint_eq(tree->child_count, 3);
    ck_assert_uint_eq(tree->children[2]->child_count, 3);
    ck_assert_ptr_eq(tree->children[0]->children[0]->mesh, tree->children[2]->children[1]->mesh);
    ck_assert_ptr_null(tree->children[0]->children[0]->source);

    g_autofree char *path = sv_test_scratch_path("tower.3mf");
    g_autoptr(GBytes) bytes = sv_test_archive_new(listing->str, listing->len, false);
    ck_assert(
        g_file_set_contents(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes), NULL));
    g_autoptr(SvMesh) raw = sv_mesh_file_read_raw(path, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(raw), 9, 1e-12);
    ck_assert_double_eq(sv_mesh_bounds(raw).min.x, 2);
}
END_TEST

START_TEST(negative_parts_cut_and_modifiers_go)
{
    g_autofree char *path =
        sv_test_source_path(_i ? "tests/fuzz/seeds/3mf/prusa.txt" : "tests/fuzz/seeds/3mf/bambu.txt");
    g_autofree char *listing = NULL;
    ck_assert(g_file_get_contents(path, &listing, NULL, NULL));
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) tree = parse(listing, report, NULL);
    ck_assert_int_eq(tree->kind, SV_NODE_DIFFERENCE);
    ck_assert_str_eq(tree->name, "Hollow box");
    ck_assert_double_eq(tree->matrix.m[0][3], 100);
    ck_assert_uint_eq(tree->child_count, 2);
    ck_assert_double_eq_tol(leaf_volume(tree->children[0]), 30, 1e-12);
    ck_assert_double_eq_tol(leaf_volume(tree->children[1]), 30.0 / 8, 1e-12);
    ck_assert_uint_eq(report->warnings->len, 1);
}
END_TEST

#define SETTING(name, value) "><metadatagroup><metadata name='" name "'>" value "</metadata></metadatagroup>"

START_TEST(supports_and_curas_modifiers_go)
{
    static const struct {
        const char *opening;
        bool stays;
    } cases[] = {
        {" type='support'>", false},
        {" type='solidsupport'>", false},
        {SETTING("cura:anti_overhang_mesh", "True"), false},
        {SETTING("cura:cutting_mesh", " true "), false},
        {SETTING("cura:support_mesh", "True"), false},
        {SETTING("infill_mesh", "True"), false},
        {" type='model'>", true},
        {SETTING("cura:infill_mesh", "False") "true", true},
        {SETTING("cura:support_mesh_drop_down", "True"), true},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *listing = g_strconcat(
            PART MODEL "><resources><object id='1'", cases[i].opening, strstr(TETRAHEDRON, "<mesh>"),
            TETRAHEDRON "</resources><build><item objectid='0'/><item objectid='1'/></build></model>", NULL);
        g_autoptr(SvLoadReport) report = sv_load_report_new();
        g_autoptr(SvNode) tree = parse(listing, report, NULL);
        ck_assert_msg(tree->child_count == (cases[i].stays ? 2 : 0), "%s", cases[i].opening);
        ck_assert_uint_eq(report->warnings->len, !cases[i].stays);
    }
}
END_TEST

START_TEST(the_rule_is_positive_unless_nothing_would_be_left)
{
    g_autoptr(GString) listing = g_string_new(SIMPLE);
    g_autoptr(SvNode) sound = parse(listing->str, NULL, NULL);
    ck_assert_int_eq(sound->rule, SV_RULE_POSITIVE);

    g_string_replace(listing, "z='3'", "z='-3'", 1);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) inside_out = parse(listing->str, report, NULL);
    ck_assert_int_eq(inside_out->rule, SV_RULE_NONZERO);
    ck_assert_ptr_nonnull(strstr(sv_load_report_warning(report, 0)->text, "inside out"));
}
END_TEST

START_TEST(faults_are_named)
{
    static const char *const changes[][3] = {
        {"3dmodel", "other", "has no part"},
        {"2015/02", "2031/01", "newer"},
        {"<model ", "<!DOCTYPE model [<!ENTITY a 'b'>]><model ", "entities"},
        {"x='1'", "x='&a;'", "malformed"},
        {"<model ", "<model unit='cubit' ", "“cubit” is unknown"},
        {"<model ", "<model xmlns:b='lattice' requiredextensions='b' ", "extension “lattice”"},
        {"x='1'", "x='NaN'", "3dmodel.model:1: “x” of <vertex> must be 1 finite number"},
        {" v3='1'", "", "<triangle> has no “v3”"},
        {"v3='1'", "v3='4'", "index 4 is out of range"},
        {"<item objectid='0'", "<item objectid='7'", "object 7 is used"},
        {"<item objectid='0'", "<item objectid='0' transform='1 0 0'", "12 finite numbers"},
        {"<item objectid='0'/>", "", "no items"},
        {"</resources>", "<object id='0'/></resources>", "two objects"},
        {"</mesh>", "</mesh><components><component objectid='0'/></components>", "cycle"},
        {"</model>",
         "</model>\n== Metadata/Slic3r_PE_model.config\n<config><object id='0'>"
         "<volume firstid='0' lastid='4'/></object></config>",
         "out of range"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(GString) listing = g_string_new(SIMPLE);
        g_string_replace(listing, changes[i][0], changes[i][1], 1);
        check_refusal(listing->str, changes[i][2]);
    }
}
END_TEST

START_TEST(every_truncation_of_the_xml_is_refused)
{
    for (size_t size = strlen(PART); size < strlen(SIMPLE); size++) {
        g_autofree char *listing = g_strndup(SIMPLE, size);
        check_refusal(listing, "3dmodel.model");
    }
}
END_TEST

START_TEST(limits_hold_before_anything_unfolds)
{
    g_autoptr(GString) deep = new_tower(1500, 1), too_deep = new_tower(SV_MAX_NESTING + 1, 1),
                       wide = new_tower(60, 2);
    g_autoptr(SvNode) leaf = parse(deep->str, NULL, NULL);
    ck_assert_double_eq(sv_mesh_bounds(leaf->mesh).min.x, 1500);
    check_refusal(too_deep->str, "nest deeper");
    check_refusal(wide->str, "count of parts");
}
END_TEST

START_TEST(archives_may_not_expand_beyond_reason)
{
    g_autofree char *padding = g_strnfill(33 << 20, ' ');
    g_autofree char *bomb = g_strconcat(SIMPLE, padding, NULL);
    check_refusal(bomb, "expands past the limit");

    /* An archive that understates a size, in both of the places that have it. */
    size_t size;
    g_autofree char *data = g_bytes_unref_to_data(sv_test_archive_new(bomb, 100000, true), &size);
    data[22 + 2] = ((char *)memmem(data, size, "PK\1\2", 4))[24 + 2] = 0;
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_mesh_file_parse(bytes, "a.3mf", NULL, NULL, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_INVALID));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("3mf-reader", &tests);
    tcase_add_test(tests, units_and_transforms_are_baked_into_a_lone_leaf);
    tcase_add_test(tests, repeated_objects_share_a_mesh);
    tcase_add_loop_test(tests, negative_parts_cut_and_modifiers_go, 0, 2);
    tcase_add_test(tests, supports_and_curas_modifiers_go);
    tcase_add_test(tests, the_rule_is_positive_unless_nothing_would_be_left);
    tcase_add_test(tests, faults_are_named);
    tcase_add_test(tests, every_truncation_of_the_xml_is_refused);
    tcase_add_test(tests, limits_hold_before_anything_unfolds);
    tcase_add_test(tests, archives_may_not_expand_beyond_reason);
    return suite;
}
