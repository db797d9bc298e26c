#include "interaction/channels.h"
#include "model/edit.h"
#include "model/placement.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

/* A cutter that goes from x = 0 to 10 in two seconds, and a section with one key. */
static SvDocument *new_sweep(void)
{
    SvDocument *document = sv_document_new();
    sv_node_append(document->root, sv_test_box_leaf(sv_vec3(1, 1, 1)));
    const SvNodeId id = document->root->children[0]->id;
    sv_channels_key_nodes(document, &id, 1, 0);
    sv_node_set_placement(sv_edit_node(document, id), 2,
                          &(SvPlacement){sv_vec3(10, 0, 0), .scale = sv_vec3(1, 1, 1)});
    document->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), 3, false}}, .count = 1};
    sv_channels_key_sections(document, 2);
    return document;
}

static double cutter_x(const SvDocument *document, double time)
{
    return sv_node_placement(document->root->children[0], time).translation.x;
}

START_TEST(a_moved_key_changes_the_pace)
{
    g_autoptr(SvDocument) document = new_sweep();
    g_autoptr(GArray) channels = sv_channels_list(document);
    ck_assert_uint_eq(channels->len, 2);
    const SvChannel *channel = &g_array_index(channels, SvChannel, 0);
    SvKey key = sv_channel_track(channel, document)->keys[1];
    key.time = 4;
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    sv_channel_replace_key(channel, draft, 1, &key);
    ck_assert_double_eq(cutter_x(document, 1), 5);
    ck_assert_double_eq(cutter_x(draft, 1), 2.5);
}
END_TEST

START_TEST(what_loses_its_last_key_stays_where_that_had_it)
{
    g_autoptr(SvDocument) document = new_sweep();
    document->sections.planes[0].offset = -1;
    ck_assert_uint_eq(sv_channels_remove_keys(document, 1), 0);
    ck_assert_uint_eq(sv_channels_remove_keys(document, 0), 1);
    ck_assert_uint_eq(sv_channels_remove_keys(document, 2), 2);
    ck_assert_double_eq(sv_document_duration(document), 0);
    ck_assert_double_eq(cutter_x(document, 0), 10);
    ck_assert_double_eq(document->sections.planes[0].offset, 3);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("channels", &tests);
    tcase_add_test(tests, a_moved_key_changes_the_pace);
    tcase_add_test(tests, what_loses_its_last_key_stays_where_that_had_it);
    return suite;
}
