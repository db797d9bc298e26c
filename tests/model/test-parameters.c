/* Parameters, the properties that they drive, and the edits of both. */
#include "model/edit.h"
#include "model/parameters/entry.h"
#include "model/parameters/overrides.h"
#include "model/parameters/parameter-edit.h"
#include "model/parameters/resolve.h"
#include "model/parameters/tracks.h"
#include "model/tree.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

static const char tray[] = "<parameter name='width' value='80' min='20' max='200'/>"
                           "<parameter name='wall' value='=width / 40'/>"
                           "<parameter name='bore' value='6'/>"
                           "<box name='Plate' size='=[width - 2 * wall, 40, wall]'/>"
                           "<union name='Group' translate='=[width, 0, 0]'>"
                           "  <cylinder name='Pin' radius='=bore / 2' height='9' translate='=[0, bore, 0]'/>"
                           "</union>";

static SvDocument *new_draft(const char *nodes)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(nodes);
    return sv_document_copy(document);
}

static void define(SvDocument *draft, const char *definition)
{
    ck_assert_ptr_nonnull(sv_parameter_table_define(sv_edit_parameters(draft), definition, NULL));
    sv_edit_resolve(draft, INFINITY);
}

static SvProperty property_of(const SvNode *node, const char *field, int index)
{
    return sv_property_number(sv_node_find_field(node, field), index);
}

static void assert_expression(const SvDocument *document, const char *name, const char *field,
                              const char *expected)
{
    const SvNode *node = sv_test_find_named(document, name);
    g_autofree char *text = sv_node_expression_text(node, sv_property_whole(sv_node_find_field(node, field)));
    ck_assert_pstr_eq(text, expected);
}

static double value_of(const SvDocument *document, const char *name)
{
    return sv_parameter_find(document->parameters, name)->value.numbers[0];
}

START_TEST(a_change_touches_only_what_depends_on_it)
{
    g_autoptr(SvDocument) before = sv_test_parse_part(tray), same = sv_document_resolve(before, 3);
    ck_assert_ptr_eq(same, before);
    g_autoptr(SvDocument) draft = sv_document_copy(before);
    define(draft, "width=120");
    const SvNode *plate = sv_test_find_named(draft, "Plate");
    ck_assert(sv_vec3_equal(plate->shape.size, sv_vec3(114, 40, 3)));
    ck_assert_double_eq_tol(sv_mesh_volume(plate->mesh), 114 * 40 * 3, 1e-9);
    ck_assert_double_eq(sv_test_find_named(draft, "Group")->placement.translation.x, 120);
    ck_assert_ptr_eq(sv_test_find_named(draft, "Pin"), sv_test_find_named(before, "Pin"));
}
END_TEST

START_TEST(a_bad_value_is_explained_and_the_last_good_one_stays)
{
    g_autoptr(SvDocument) draft = new_draft(tray);
    define(draft, "wall=50");
    ck_assert(sv_vec3_equal(sv_test_find_named(draft, "Plate")->shape.size, sv_vec3(76, 40, 50)));
    g_autoptr(SvDocument) reopened = sv_test_reopen(draft);
    ck_assert_double_eq(sv_test_find_named(reopened, "Plate")->shape.size.x, 76);
    g_autofree char *notes = sv_test_part_notes(reopened);
    ck_assert_msg(strstr(notes, "Plate: “width - 2 * wall” is -20, but Size cannot be below 0"), "%s", notes);

    define(draft, "wall=5");
    g_autoptr(GArray) problems = sv_document_list_problems(draft);
    ck_assert_uint_eq(problems->len, 0);
    ck_assert_double_eq(sv_test_find_named(draft, "Plate")->shape.size.x, 70);
}
END_TEST

START_TEST(a_direction_turns_through_its_axes_but_is_never_zero)
{
    g_autoptr(SvDocument) draft =
        new_draft("<parameter name='a' value='1'/><parameter name='b' value='=1 - a'/>"
                  "<mirror name='M' normal='=[a, b, 0]'/>");
    define(draft, "a=0");
    ck_assert(sv_vec3_equal(sv_test_find_named(draft, "M")->shape.axis, sv_vec3(0, 1, 0)));
    define(draft, "b=0");
    ck_assert(sv_vec3_equal(sv_test_find_named(draft, "M")->shape.axis, sv_vec3(0, 1, 0)));
    ck_assert_ptr_nonnull(sv_node_driver(sv_test_find_named(draft, "M"), 0)->problem);
}
END_TEST

START_TEST(patterns_do_not_grow_past_the_limit_on_leaves)
{
    g_autoptr(SvDocument) draft =
        new_draft("<parameter name='n' value='2'/><linear-array count='=n' step='2 0 0'>"
                  "<linear-array name='Row' count='=n' step='0 2 0'><box size='1 1 1'/>"
                  "</linear-array></linear-array>");
    define(draft, "n=90000");
    ck_assert_int_eq(sv_test_find_named(draft, "Row")->shape.count, 2);
    ck_assert(strstr(sv_node_driver(sv_test_find_named(draft, "Row"), 0)->problem, "too many solids"));
    define(draft, "n=2.6");
    ck_assert_int_eq(sv_test_find_named(draft, "Row")->shape.count, 3);
}
END_TEST

/* The pocket's sides and its mouth are flush with the block's by way of different roundings. */
START_TEST(driven_faces_stay_flush)
{
    g_autoptr(SvDocument) draft = new_draft(
        "<parameter name='w' value='10'/><parameter name='t' value='=w / 7'/>"
        "<difference rotate='=[w, 20, t]'><box size='=[w, w / 3, 3 * t]'/>"
        "<box size='=[w - t, w * (1 / 3), t + t]' translate='=[t, 0, 3 * t - 2 * t]'/></difference>");
    const double w = 0.1 + 13.7 * (_i + 1), t = w / 7;
    g_autofree char *definition = g_strdup_printf("w=0.1 + 13.7 * %d", _i + 1);
    define(draft, definition);
    g_autoptr(SvMesh) mesh = sv_test_export_part(draft);
    ck_assert_uint_eq(mesh->vertex_count, 12);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh) / (w / 3 * (3 * t * w - 2 * t * (w - t))), 1, 1e-5);
}
END_TEST

static const struct {
    const char *typed;
    double radius;
    const char *kept, *shown;
} entries[] = {
    {"1/2in", 6.35, NULL, NULL},
    {"sqrt(16)", 2, NULL, NULL},
    {"=sqrt(16)", 2, "sqrt(16) / 2", "sqrt(16)"},
    {"bore + 0,5", 3.25, "(bore + 0.5) / 2", "bore + 0.5"},
    {"2 * wall", 2, "wall", "2 * wall"},
    {"wall + 1cm - 2 mm", 5, "(wall + 1 * 10 - 2) / 2", "wall + 1 * 10 - 2"},
    {"peg = 1in", 12.7, "peg / 2", "peg"},
    {"peg=bore+1", 3.5, "peg / 2", "peg"},
    {"bore == 6 ? 8 : 9", 4, "(bore == 6 ? 8 : 9) / 2", "bore == 6 ? 8 : 9"},
};

START_TEST(a_diameter_is_typed)
{
    g_autoptr(SvDocument) draft = new_draft(tray);
    g_auto(SvEntry) entry = {0};
    ck_assert(sv_entry_read(&entry, entries[_i].typed, SV_QUANTITY_LENGTH, draft->parameters, NULL));
    SvNode *pin = sv_test_edit_named(draft, "Pin");
    sv_entry_define(&entry, sv_edit_parameters(draft), 0);
    ck_assert(sv_entry_assign(&entry, pin, property_of(pin, "radius", 0), NULL));
    g_autofree char *shown = sv_node_shown_expression(pin, property_of(pin, "radius", 0));
    ck_assert_pstr_eq(shown, entries[_i].shown);

    g_autoptr(SvDocument) reopened = sv_test_reopen(draft);
    ck_assert_double_eq(sv_test_find_named(reopened, "Pin")->shape.radius, entries[_i].radius);
    assert_expression(reopened, "Pin", "radius", entries[_i].kept);
}
END_TEST

static const struct {
    const char *typed, *cause;
} refusals[] = {
    {"widht / 2", "no parameter “widht”"},
    {"width = wall * 3", "width → wall → width"},
    {"width = 500", "outside the range"},
    {"2a = 5", "cannot name"},
    {"let = 5", "cannot name"},
    {"width /", "syntax"},
    {"width / 0", "finite"},
    {"peg = peg", "no parameter “peg”"},
};

START_TEST(a_bad_entry_says_why)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(tray);
    g_auto(SvEntry) entry = {0};
    g_autoptr(GError) error = NULL;
    ck_assert(!sv_entry_read(&entry, refusals[_i].typed, SV_QUANTITY_LENGTH, document->parameters, &error));
    ck_assert_msg(strstr(error->message, refusals[_i].cause), "%s", error->message);
}
END_TEST

START_TEST(renaming_and_deleting_keep_every_value)
{
    g_autofree char *nodes =
        g_strconcat(tray, "<sphere name='Ball' radius='=let(span = 2) width / span + [1, 2].x'/>", NULL);
    g_autoptr(SvDocument) draft = new_draft(nodes);
    ck_assert(!sv_edit_rename_parameter(draft, "width", "wall", NULL));
    ck_assert(sv_edit_rename_parameter(draft, "width", "span", NULL));
    ck_assert_uint_eq(sv_document_count_uses(draft, "width"), 0);
    ck_assert_uint_eq(sv_document_count_uses(draft, "span"), 4);
    define(draft, "span=120");
    assert_expression(draft, "Plate", "size", "[span - 2 * wall, 40, wall]");
    ck_assert_double_eq(sv_test_find_named(draft, "Ball")->shape.radius, 61);

    ck_assert(sv_edit_remove_parameter(draft, "wall", NULL));
    assert_expression(draft, "Plate", "size", "[span - 2 * (span / 40), 40, span / 40]");
    ck_assert(sv_edit_remove_parameter(draft, "span", NULL));
    g_autoptr(SvDocument) reopened = sv_test_reopen(draft);
    assert_expression(reopened, "Plate", "size", NULL);
    ck_assert(sv_vec3_equal(sv_test_find_named(reopened, "Plate")->shape.size, sv_vec3(114, 40, 3)));
    ck_assert_double_eq(sv_test_find_named(reopened, "Ball")->shape.radius, 61);
}
END_TEST

START_TEST(a_pasted_tree_brings_its_parameters_and_keeps_its_solid)
{
    g_autoptr(SvDocument) source = sv_test_parse_part(tray);
    g_autoptr(SvDocument) draft = new_draft("<parameter name='width' value='10'/>"
                                            "<parameter name='wall' value='=width / 40'/>");
    for (int i = 0; i < 2; i++) {
        SvNode *plate =
            sv_edit_adopt(draft, sv_test_find_named(source, "Plate"), source->parameters, false, NULL);
        sv_edit_insert(draft, draft->root->id, 0, sv_node_duplicate(plate));
        sv_node_unref(plate);
    }
    g_autoptr(SvDocument) reopened = sv_test_reopen(draft);
    ck_assert_uint_eq(sv_parameter_count(reopened->parameters), 4);
    assert_expression(reopened, "Plate", "size", "[width_2 - 2 * wall_2, 40, wall_2]");
    ck_assert(sv_vec3_equal(sv_test_find_named(reopened, "Plate")->shape.size, sv_vec3(76, 40, 2)));
    ck_assert_double_eq(value_of(reopened, "wall"), 0.25);
}
END_TEST

START_TEST(an_override_is_found_and_settled_in_each_way)
{
    g_autoptr(SvDocument) before = sv_test_parse_part(tray), after = sv_document_copy(before);
    sv_test_edit_named(after, "Plate")->shape.size = sv_vec3(76 + 1e-13, 55, 2);
    g_autoptr(GArray) none = sv_overrides_list(before, after);
    ck_assert_uint_eq(none->len, 0);

    sv_test_edit_named(after, "Plate")->shape.size.x = 95;
    sv_edit_resolve(after, 0);
    g_autoptr(GArray) overrides = sv_overrides_list(before, after);
    ck_assert_uint_eq(overrides->len, 1);
    g_autofree char *name = NULL;
    g_autoptr(SvDocument) discarded = sv_overrides_discard(after, overrides);
    g_autoptr(SvDocument) added = sv_overrides_add_differences(after, overrides);
    g_autoptr(SvDocument) changed = sv_overrides_change_parameter(after, overrides, 0, &name);
    assert_expression(discarded, "Plate", "size", "[95, 55, wall]");
    assert_expression(added, "Plate", "size", "[width - 2 * wall + 19, 55, wall]");
    assert_expression(changed, "Plate", "size", "[width - 2 * wall, 55, wall]");
    ck_assert_str_eq(name, "width");
    ck_assert_double_eq(value_of(changed, "width"), 100);
}
END_TEST

START_TEST(regrouping_keeps_expressions_or_is_an_override)
{
    g_autoptr(SvDocument) before = sv_test_parse_part(tray), moved = sv_document_copy(before);
    const SvNodeId group = sv_test_find_named(before, "Group")->id,
                   pin = sv_test_find_named(before, "Pin")->id;
    sv_test_edit_named(moved, "Group")->placement.translation.y = 5;
    ck_assert(sv_edit_move(moved, &pin, 1, moved->root->id, 0, 0));
    assert_expression(moved, "Pin", "translate", "[80, bore + 5, 0]");

    g_autoptr(SvDocument) turned = sv_document_copy(before);
    sv_test_edit_named(turned, "Group")->placement.rotation.z = 90;
    ck_assert(sv_edit_move(turned, &pin, 1, turned->root->id, 0, 0));
    define(turned, "bore=10");
    ck_assert_double_eq_tol(sv_tree_world_transform(turned->root, pin, 0).m[0][3], 70, 1e-9);

    g_autoptr(SvDocument) removed = sv_document_copy(before), ungrouped = sv_document_copy(before);
    sv_edit_remove(removed, &group, 1);
    g_array_unref(sv_edit_ungroup(ungrouped, group, 0));
    const SvDocument *const afters[] = {moved, turned, removed, ungrouped};
    for (size_t i = 0; i < G_N_ELEMENTS(afters); i++) {
        g_autoptr(GArray) overrides = sv_overrides_list(before, afters[i]);
        ck_assert_uint_eq(overrides->len, afters[i] == ungrouped);
    }
}
END_TEST

START_TEST(an_edit_of_a_keyed_property_sets_a_key)
{
    g_autoptr(SvDocument) draft = new_draft(tray);
    const SvNode *plate = sv_test_find_named(draft, "Plate");
    g_autoptr(SvNode) kept = sv_node_ref(plate);
    const SvKeyedValue size = {.node = kept, .property = sv_property_whole(sv_node_find_field(kept, "size"))};
    const SvKeyedValue hidden = {.node = kept,
                                 .property = sv_property_whole(&sv_node_fields[SV_PROPERTY_HIDDEN])};
    sv_keyed_value_add_key(&size, draft, 1);
    sv_keyed_value_add_key(&hidden, draft, 1);
    sv_keyed_value_add_key(&(SvKeyedValue){.parameter = "width"}, draft, 1);
    sv_test_edit_named(draft, "Plate")->shape.size.y = 60;
    sv_test_edit_named(draft, "Plate")->hidden = true;
    sv_parameter_table_resolve(sv_edit_parameters(draft), 3, &(int64_t){1000});
    const SvSetting wider = sv_setting_of_number(160);
    sv_parameter_change_value(sv_parameter_find(draft->parameters, "width"), &wider, 3);
    sv_edit_settle_keys(draft, 3);

    g_autoptr(SvDocument) reopened = sv_test_reopen(draft), midway = sv_document_resolve(reopened, 2);
    ck_assert_double_eq(sv_document_duration(reopened), 3);
    ck_assert(sv_test_find_named(reopened, "Plate")->hidden && !sv_test_find_named(midway, "Plate")->hidden);
    ck_assert(sv_vec3_equal(sv_test_find_named(midway, "Plate")->shape.size, sv_vec3(114, 50, 3)));

    sv_keyed_value_set_track(&size, draft, NULL, 2);
    sv_edit_resolve(draft, 0);
    ck_assert(sv_vec3_equal(sv_test_find_named(draft, "Plate")->shape.size, sv_vec3(76, 50, 2)));
}
END_TEST

START_TEST(an_expression_prevails_over_the_keys_of_a_placement)
{
    g_autoptr(SvDocument) document =
        sv_test_parse_part("<parameter name='x' value='7'/><box name='B' size='1 1 1' translate='=[x, 0, 0]'>"
                           "<key time='0'/><key time='2' translate='10 10 10'/></box>");
    const SvPlacement placement = sv_node_placement(sv_test_find_named(document, "B"), 1);
    ck_assert(sv_vec3_equal(placement.translation, sv_vec3(7, 5, 5)));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parameters", &tests);
    tcase_add_test(tests, a_change_touches_only_what_depends_on_it);
    tcase_add_test(tests, a_bad_value_is_explained_and_the_last_good_one_stays);
    tcase_add_test(tests, a_direction_turns_through_its_axes_but_is_never_zero);
    tcase_add_test(tests, patterns_do_not_grow_past_the_limit_on_leaves);
    tcase_add_loop_test(tests, driven_faces_stay_flush, 0, 8);
    tcase_add_loop_test(tests, a_diameter_is_typed, 0, G_N_ELEMENTS(entries));
    tcase_add_loop_test(tests, a_bad_entry_says_why, 0, G_N_ELEMENTS(refusals));
    tcase_add_test(tests, renaming_and_deleting_keep_every_value);
    tcase_add_test(tests, a_pasted_tree_brings_its_parameters_and_keeps_its_solid);
    tcase_add_test(tests, an_override_is_found_and_settled_in_each_way);
    tcase_add_test(tests, regrouping_keeps_expressions_or_is_an_override);
    tcase_add_test(tests, an_edit_of_a_keyed_property_sets_a_key);
    tcase_add_test(tests, an_expression_prevails_over_the_keys_of_a_placement);
    return suite;
}
