#include "formats/document/draft.h"
#include "formats/load.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

static guint count_abandoned(void)
{
    g_autoptr(GPtrArray) drafts = sv_draft_claim_abandoned();
    return drafts->len;
}

START_TEST(only_abandoned_drafts_are_offered)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(1, 2, 3)));
    SvDraft *draft = sv_draft_new();
    ck_assert(sv_draft_write(draft, document, "/a/much/longer/name.scad", NULL));
    ck_assert(sv_draft_write(draft, document, "/größe.selvage", NULL));
    ck_assert_uint_eq(count_abandoned(), 0);
    sv_draft_free(draft);
    ck_assert_uint_eq(count_abandoned(), 1);

    g_autoptr(GPtrArray) drafts = sv_draft_claim_abandoned();
    ck_assert_uint_eq(drafts->len, 1);
    ck_assert_uint_eq(count_abandoned(), 0);
    ck_assert_str_eq(sv_draft_origin(drafts->pdata[0]), "/größe.selvage");
    g_autoptr(SvDocument) recovered = sv_load(sv_draft_document_path(drafts->pdata[0]), NULL, NULL, NULL);
    ck_assert_double_eq(recovered->root->children[0]->shape.size.z, 3);

    sv_draft_discard(drafts->pdata[0]);
    g_ptr_array_set_size(drafts, 0);
    ck_assert_uint_eq(count_abandoned(), 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("draft", &tests);
    tcase_add_test(tests, only_abandoned_drafts_are_offered);
    return suite;
}
