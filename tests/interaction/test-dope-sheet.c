#include "base/error.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "interaction/timeline/sheet-edit.h"
#include "model/parameters/resolve.h"
#include "model/steps/step.h"
#include "solid/solid.h"
#include "tests/support/suite.h"

#define FIXTURE "tests/formats/version-2/animation.selvage"

/* The rows of the fixture. */
enum {
    WIDTH,
    CUTTER,
    CUTTER_SIZE,
    STEPS,
    PLANE,
    CAMERA,
    ROW_COUNT
};

static SvDocument *parse(GBytes *text)
{
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(text, "sheet.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

static GBytes *read_fixture(void)
{
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    return g_mapped_file_get_bytes(file);
}

static SvDopeSheet *open_fixture(void)
{
    g_autoptr(GBytes) text = read_fixture();
    g_autoptr(SvDocument) document = parse(text);
    SvDopeSheet *sheet = sv_dope_sheet_new(document, NULL);
    ck_assert_uint_eq(sheet->row_count, ROW_COUNT);
    return sheet;
}

static SvDopeSheet *new_pauses(size_t count)
{
    g_autoptr(SvDocument) document = sv_document_new();
    g_autofree SvStep *steps = g_new(SvStep, count);
    for (size_t i = 0; i < count; i++)
        steps[i] = sv_step_new(SV_STEP_PAUSE);
    SvNode *leaf = sv_node_new(SV_NODE_BOX);
    leaf->steps = sv_steps_new(steps, count);
    sv_node_append(document->root, leaf);
    return sv_dope_sheet_new(document, NULL);
}

static void select_in_row(SvDopeSheet *sheet, size_t index, double start, double end)
{
    const SvSheetRow *row = &sheet->rows[index];
    sv_dope_sheet_select_region(sheet, (SvSpan){start, end}, row->first_lane,
                                row->first_lane + row->lane_count - 1);
}

/* Like "0 *1.5 2:3", where a star marks what is selected. */
static void check_row(const SvDopeSheet *sheet, size_t index, const char *expected)
{
    const SvSheetRow *row = &sheet->rows[index];
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < row->count; i++) {
        const SvSpan span = sv_channel_item_span(&row->channel, i);
        g_string_append_printf(text, "%s%s%g", i > 0 ? " " : "", row->selected[i] ? "*" : "", span.start);
        if (!row->channel.track)
            g_string_append_printf(text, ":%g", span.end);
    }
    ck_assert_str_eq(text->str, expected);
}

static const SvNode *cutter_of(const SvDocument *document)
{
    return document->root->children[0]->children[1];
}

START_TEST(the_fixture_moves_as_it_did_and_is_saved_as_it_was)
{
    g_autoptr(GBytes) text = read_fixture();
    g_autoptr(SvDocument) document = parse(text);
    g_autoptr(GBytes) saved = sv_document_serialise(document, NULL);
    ck_assert(g_bytes_equal(text, saved));

    static const struct {
        double time;
        SvVec3 eye;
    } shots[] = {
        {0.5, {{87.231614, -62.231614, 51.067898}}},
        {1.5, {{-13.967724, -51.265070, 34.822536}}},
        {2.5, {{88.109724, 17.628635, 55.485119}}},
        {3.5, {{35.000000, 5.000000, 84.000000}}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(shots); i++) {
        SvViewpoint viewpoint;
        sv_document_viewpoint(document, shots[i].time, &viewpoint);
        ck_assert_double_lt(sv_vec3_distance(viewpoint.eye, shots[i].eye), 1e-5);
    }

    const SvSceneParams plate = {.time = 1.5, .only = &document->root->children[0]->id, .only_count = 1};
    g_autoptr(SvScene) scene = sv_scene_new(document, &plate);
    g_autoptr(SvSolid) solid = sv_solid_new(scene, NULL, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 25 * 20 * 10 - 5 * 5 * 10, 1e-6);
}
END_TEST

START_TEST(bad_paths_are_refused)
{
    static const char *const cases[][3] = {
        {"1", "path='orbit'", "version"},           {"2", "turns='1'", "path=\"orbit\""},
        {"2", "path='spiral'", "spiral"},           {"2", "path='orbit' turns='1001'", "1000"},
        {"2", "path='orbit' turns='0.5'", "turns"},
    };
    g_autofree char *xml =
        g_strdup_printf("<selvage version='%s'><camera><key time='0' eye='1 2 3' %s/></camera></selvage>",
                        cases[_i][0], cases[_i][1]);
    g_autoptr(GBytes) text = g_bytes_new(xml, strlen(xml));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_document_parse(text, "bad.selvage", NULL, NULL, &error));
    ck_assert_msg(strstr(error->message, cases[_i][2]), "%s", error->message);
}
END_TEST

START_TEST(keys_of_several_channels_stretch_together)
{
    g_autoptr(SvDopeSheet) sheet = open_fixture();
    select_in_row(sheet, WIDTH, 1, 9);
    select_in_row(sheet, CUTTER, 1, 9);
    select_in_row(sheet, CAMERA, 1, 2);
    g_autoptr(SvDopeSheet) stretched = sv_dope_sheet_retime(sheet, (SvSpan){2, 6}, NULL);
    check_row(stretched, WIDTH, "0 *6");
    check_row(stretched, CUTTER, "0 *4");
    check_row(stretched, CUTTER_SIZE, "1 2");
    check_row(stretched, CAMERA, "0 *2 3 *4");
    ck_assert_int_eq(stretched->document->viewpoint_track->keys[3].turns, -1);
    ck_assert_double_eq(sv_node_placement(cutter_of(stretched->document), 1).translation.x, 2.5);
    g_autoptr(SvDocument) halfway = sv_document_resolve(stretched->document, 3);
    ck_assert_double_eq(halfway->root->children[0]->children[0]->shape.size.x, 25);
    check_row(sheet, CAMERA, "0 *1 *2 3 4");
}
END_TEST

START_TEST(a_key_that_is_moved_by_frames_stays_on_a_frame)
{
    g_autoptr(SvDopeSheet) sheet = open_fixture();
    select_in_row(sheet, CAMERA, 0, 9);
    for (int frame = 1; frame < 60; frame++) {
        g_autoptr(SvDopeSheet) old = sheet;
        const SvSpan span = sv_dope_sheet_survey(old).span;
        sheet = sv_dope_sheet_retime(old, (SvSpan){span.start + 1 / 30.0, span.end + 1 / 30.0}, NULL);
        ck_assert(sheet->document->viewpoint_track->keys[3].time == (90 + frame) / 30.0);
    }
    ck_assert_ptr_null(sv_dope_sheet_retime(sheet, (SvSpan){1, 1 + 1e-8}, NULL));
}
END_TEST

START_TEST(what_loses_its_keys_stays_as_it_was_then)
{
    g_autoptr(SvDopeSheet) sheet = open_fixture();
    sv_dope_sheet_select_keys_at(sheet, 2);
    ck_assert_uint_eq(sv_dope_sheet_survey(sheet).key_count, 3);
    sv_dope_sheet_select_all(sheet, true);
    g_autoptr(SvDopeSheet) bare = sv_dope_sheet_delete(sheet, 1.5);
    g_autoptr(SvDocument) still = sv_document_resolve(bare->document, 0);
    ck_assert_uint_eq(bare->row_count, 0);
    ck_assert_double_eq(sv_document_duration(still), 0);
    ck_assert_double_eq(still->root->children[0]->children[0]->shape.size.x, 25);
    ck_assert_double_eq(cutter_of(still)->placement.translation.x, 7.5);
    ck_assert_double_eq(cutter_of(still)->shape.size.z, 15);
    ck_assert_double_eq(still->sections.planes[0].offset, 30);
    ck_assert(still->has_viewpoint);
}
END_TEST

START_TEST(copied_keys_go_to_their_channels_or_to_another_node)
{
    g_autoptr(SvDopeSheet) sheet = open_fixture();
    const SvDocument *document = sheet->document;
    select_in_row(sheet, CUTTER, 1, 9);
    select_in_row(sheet, CUTTER_SIZE, 0, 9);
    g_autoptr(SvDopeSheet) again = sv_dope_sheet_paste(sheet, document, NULL, 2, NULL);
    check_row(again, CUTTER, "0 2 *3");
    check_row(again, CUTTER_SIZE, "1 *2 *3");

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_dope_sheet_paste(sheet, document, document->root->children[1], 0, &error));
    ck_assert_ptr_nonnull(error);
    sv_dope_sheet_select_all(sheet, false);
    select_in_row(sheet, CUTTER, 0, 9);
    g_autoptr(SvDopeSheet) other = sv_dope_sheet_paste(sheet, document, document->root->children[1], 5, NULL);
    ck_assert_double_eq(sv_node_placement(other->document->root->children[1], 6).translation.x, 5);
    check_row(other, CUTTER, "0 2");
}
END_TEST

START_TEST(a_moved_step_takes_a_lane_and_leaves_the_others)
{
    g_autoptr(SvDopeSheet) sheet = new_pauses(4);
    select_in_row(sheet, 0, 2, 3);
    g_autoptr(SvDopeSheet) moved = sv_dope_sheet_retime(sheet, (SvSpan){0.5, 1.5}, NULL);
    check_row(moved, 0, "0:1 1:2 *0.5:1.5 3:4");
    ck_assert_mem_eq(moved->rows[0].lanes, ((uint8_t[]){0, 0, 1, 0}), 4);
    g_autoptr(SvDopeSheet) longer = sv_dope_sheet_retime(sheet, (SvSpan){2, 5}, NULL);
    check_row(longer, 0, "0:1 1:2 *2:5 5:6");
    g_autoptr(SvDopeSheet) fewer = sv_dope_sheet_delete(sheet, 0);
    check_row(fewer, 0, "0:1 1:2 2:3");
}
END_TEST

START_TEST(a_run_in_a_long_history_is_squeezed_with_no_gap_or_overlap)
{
    g_autoptr(SvDopeSheet) sheet = new_pauses(SV_MAX_STEPS);
    select_in_row(sheet, 0, 19000, 19300);
    g_autoptr(SvDopeSheet) squeezed = sv_dope_sheet_retime(sheet, (SvSpan){19000, 19010}, NULL);
    ck_assert_uint_eq(sv_dope_sheet_survey(squeezed).step_count, 300);
    ck_assert_double_eq_tol(sv_document_duration(squeezed->document), SV_MAX_STEPS - 290, 1e-6);
    sv_dope_sheet_select_all(squeezed, true);
    g_autoptr(SvDopeSheet) slow = sv_dope_sheet_retime(squeezed, (SvSpan){0, 333333}, NULL);
    for (size_t i = 0; i < SV_MAX_STEPS; i++)
        if (sv_steps_get(slow->document->root->children[0]->steps, i)->delay != 0)
            ck_abort_msg("step %zu has a delay", i);

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_dope_sheet_retime(sheet, (SvSpan){0, 300}, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
    ck_assert_ptr_null(sv_dope_sheet_retime(sheet, (SvSpan){2e5, 2e5 + 300}, NULL));
}
END_TEST

START_TEST(no_step_overlaps_a_fuse)
{
    static const char xml[] = "<selvage version='2'><box size='1 1 1'><step seconds='1'/>"
                              "<step seconds='0'><fuse/></step><step seconds='1'/></box></selvage>";
    g_autoptr(GBytes) text = g_bytes_new_static(xml, strlen(xml));
    g_autoptr(SvDocument) document = parse(text);
    g_autoptr(SvDopeSheet) sheet = sv_dope_sheet_new(document, NULL);
    g_autoptr(GError) error = NULL;
    sheet->rows[0].selected[2] = true;
    ck_assert_ptr_null(sv_dope_sheet_retime(sheet, (SvSpan){0.5, 1.5}, &error));
    ck_assert_ptr_nonnull(strstr(error->message, "Fuse"));
    sv_dope_sheet_select_all(sheet, true);
    g_autoptr(SvDopeSheet) moved = sv_dope_sheet_retime(sheet, (SvSpan){1, 2}, NULL);
    check_row(moved, 0, "*1:1.5 *1.5:1.5 *1.5:2");
}
END_TEST

static SvDopeSheet *edit_at_random(SvDopeSheet *sheet, GRand *random)
{
    const double start = g_rand_int_range(random, 0, 120) / 30.0,
                 length = g_rand_double_range(random, 0.01, 5);
    sv_dope_sheet_select_all(sheet, false);
    for (size_t r = 0; r < sheet->row_count; r++)
        for (size_t i = 0; i < sheet->rows[r].count; i++)
            sheet->rows[r].selected[i] = g_rand_int_range(random, 0, 4) == 0;
    const SvSheetSelection selection = sv_dope_sheet_survey(sheet);
    if (sv_sheet_selection_count(selection) == 0)
        return sv_dope_sheet_copy(sheet);
    switch (g_rand_int_range(random, 0, 7)) {
    case 0:
        return sv_dope_sheet_delete(sheet, start);
    case 1:
        return sv_dope_sheet_set_easing(sheet, (SvEasing)g_rand_int_range(random, 0, SV_EASING_COUNT));
    case 2:
        return g_rand_boolean(random) ? sv_dope_sheet_set_path(sheet, SV_PATH_STRAIGHT)
                                      : sv_dope_sheet_add_turns(sheet, 1);
    case 3:
        return sv_dope_sheet_paste(sheet, sheet->document, NULL, start, NULL);
    default: {
        SvDopeSheet *moved = sv_dope_sheet_retime(sheet, (SvSpan){start, start + length}, NULL);
        const SvSheetSelection after = sv_dope_sheet_survey(moved);
        ck_assert_uint_eq(sv_sheet_selection_count(after), sv_sheet_selection_count(selection));
        ck_assert_double_eq_tol(after.span.start, start, 1e-6);
        if (selection.span.end > selection.span.start)
            ck_assert_double_eq_tol(after.span.end, start + length, 1e-6);
        return moved;
    }
    }
}

START_TEST(random_edits_can_be_saved_and_leave_the_old_document_alone)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autoptr(SvDopeSheet) sheet = open_fixture();
    for (int round = 0; round < 15; round++) {
        g_autoptr(SvDopeSheet) old = sheet;
        g_autoptr(GBytes) before = sv_document_serialise(old->document, NULL);
        sheet = edit_at_random(old, random);
        ck_assert_ptr_nonnull(sheet);
        g_autoptr(GBytes) after = sv_document_serialise(old->document, NULL);
        ck_assert(g_bytes_equal(before, after));

        g_autoptr(SvDocument) ended = sv_document_resolve(sheet->document, INFINITY);
        g_autoptr(GBytes) saved = sv_document_serialise(ended, NULL);
        g_autoptr(SvDocument) opened = parse(saved);
        g_autoptr(GBytes) resaved = sv_document_serialise(opened, NULL);
        ck_assert(g_bytes_equal(saved, resaved));
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("dope-sheet", &tests);
    tcase_add_test(tests, the_fixture_moves_as_it_did_and_is_saved_as_it_was);
    tcase_add_loop_test(tests, bad_paths_are_refused, 0, 5);
    tcase_add_test(tests, keys_of_several_channels_stretch_together);
    tcase_add_test(tests, a_key_that_is_moved_by_frames_stays_on_a_frame);
    tcase_add_test(tests, what_loses_its_keys_stays_as_it_was_then);
    tcase_add_test(tests, copied_keys_go_to_their_channels_or_to_another_node);
    tcase_add_test(tests, a_moved_step_takes_a_lane_and_leaves_the_others);
    tcase_add_test(tests, a_run_in_a_long_history_is_squeezed_with_no_gap_or_overlap);
    tcase_add_test(tests, no_step_overlaps_a_fuse);
    tcase_add_loop_test(tests, random_edits_can_be_saved_and_leave_the_old_document_alone, 0, 20);
    return suite;
}
