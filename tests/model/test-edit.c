#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "interaction/attach.h"
#include "interaction/edge-pick.h"
#include "interaction/splitting.h"
#include "model/edit.h"
#include "model/features.h"
#include "model/parameters/entry.h"
#include "model/parameters/overrides.h"
#include "model/parameters/parameter-edit.h"
#include "model/parameters/resolve.h"
#include "model/placement.h"
#include "model/steps/fuse/fuse-edit.h"
#include "model/tree.h"
#include "model/undo.h"
#include "tests/support/histories.h"
#include "tests/support/kinds.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

enum {
    EDIT_COUNT = 60
};

static void list_nodes(const SvNode *node, GArray *ids, bool groups_only)
{
    if (!groups_only || !sv_node_is_leaf(node))
        g_array_append_val(ids, node->id);
    for (size_t i = 0; i < node->child_count; i++)
        list_nodes(node->children[i], ids, groups_only);
}

static SvNodeId random_node(GRand *random, const SvDocument *document, bool group)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    list_nodes(document->root, ids, group);
    return g_array_index(ids, SvNodeId, g_rand_int_range(random, 0, ids->len));
}

static SvVec3 random_vector(GRand *random, double low, double high)
{
    SvVec3 vector;
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] = g_rand_double_range(random, low, high);
    return vector;
}

static void change_node(GRand *random, SvNode *node)
{
    g_free(node->name);
    node->name = g_strdup_printf("<part & %u>", g_rand_int(random));
    node->hidden = g_rand_int_range(random, 0, 8) == 0;
    node->placement.translation = random_vector(random, -20, 20);
    node->placement.rotation = random_vector(random, -180, 180);
    node->shape.height *= 1.5;
    sv_node_tessellate(node);
    if (node->mesh && g_rand_boolean(random)) {
        g_auto(SvStep) step = sv_test_random_sculpting(random);
        sv_node_insert_step(node, 0, &step);
    }
}

static void work_on_part(GRand *random, SvDocument *draft, const SvNodeId ids[2])
{
    const SvFeatureEffect effect = g_rand_boolean(random) ? SV_FEATURE_ADDS : SV_FEATURE_CUTS;
    const int choice = g_rand_int_range(random, 0, 3);
    if (choice == 0) {
        SvNode *node = sv_node_new(effect == SV_FEATURE_CUTS ? SV_NODE_HOLE : SV_NODE_BOX);
        if (node->kind == SV_NODE_HOLE)
            node->shape.hole.extent = g_rand_int_range(random, 0, 3);
        else
            node->shape.rounding.size = g_rand_double_range(random, 1, 12);
        sv_node_tessellate(node);
        sv_edit_add_feature(draft, ids[0], node, effect, 0);
    } else if (choice == 1) {
        sv_edit_set_feature(draft, ids[0], ids[1], effect, 0);
    } else {
        sv_edit_split(draft, ids, 1, &(SvPlane){sv_vec3_unit(random_vector(random, 0.1, 1)), 2}, 0);
    }
}

/* Some of these are refused, and some give values that a field does not allow. */
static void drive_at_random(GRand *random, SvDocument *draft, SvNodeId id)
{
    static const char *const names[] = {"a", "b", "c"};
    const char *name = names[g_rand_int_range(random, 0, 3)], *other = names[g_rand_int_range(random, 0, 3)];
    const int choice = g_rand_int_range(random, 0, 8);
    g_autofree char *text = choice < 3 ? g_strdup_printf("%s = %d", name, g_rand_int_range(random, -2, 12))
                                       : g_strdup_printf("%s%s / 3 + 1", choice == 3 ? "b = " : "", other);
    SvNode *node = sv_edit_node(draft, id);
    const SvField *field = sv_node_kind(node)->fields;
    if (!field->name || !sv_field_takes_keys(field) || g_rand_boolean(random))
        field = &sv_node_fields[SV_PROPERTY_POSITION];
    g_auto(SvEntry) entry = {0};
    if (choice == 7) {
        if (!sv_edit_rename_parameter(draft, name, other, NULL))
            sv_edit_remove_parameter(draft, name, NULL);
    } else if (choice == 6 && sv_field_takes_keys(field)) {
        sv_node_key_property(node, sv_property_whole(field), g_rand_int_range(random, 0, 3));
    } else if (sv_entry_read(&entry, text, field->spec.quantity, draft->parameters, NULL)) {
        sv_entry_define(&entry, sv_edit_parameters(draft), 0);
        if (sv_entry_assign(&entry, node, sv_property_number(field, 0), NULL))
            sv_node_reshape(node);
    }
}

/* As the session does, with each answer in turn. */
static SvDocument *settle(const SvDocument *before, const SvDocument *after, int turn)
{
    g_autoptr(GArray) overrides = sv_overrides_list(before, after);
    g_autofree char *name = NULL;
    SvDocument *settled = overrides->len == 0 || turn % 3 == 0 ? NULL
                          : turn % 3 == 1 ? sv_overrides_add_differences(after, overrides)
                                          : sv_overrides_change_parameter(after, overrides, 0, &name);
    settled = settled ? settled : sv_overrides_discard(after, overrides);
    sv_edit_settle_keys(settled, 0);
    g_autoptr(GArray) left = sv_overrides_list(settled, settled);
    ck_assert_uint_eq(left->len, 0);
    return settled;
}

/* Attaches or frees a node, or blends an edge, where a random ray meets the model. */
static void work_on_face(GRand *random, SvDocument *draft, const SvNodeId ids[2])
{
    g_autoptr(SvScene) scene = sv_scene_new(draft, &(SvSceneParams){.triangle_limit = 20000});
    g_autoptr(SvEdgeTracer) tracer = sv_edge_tracer_new(scene);
    const SvVec3 direction = sv_vec3_unit(random_vector(random, 0.1, 1));
    const SvRay ray = {sv_vec3_add_scaled(random_vector(random, -3, 3), direction, -1000), direction};
    const bool blends = g_rand_boolean(random);
    SvBoundary hit;
    SvEdgeSpot spot;
    if (!sv_caster_pick(tracer->caster, &ray, &hit)) {
        sv_edit_detach(draft, ids, 2);
    } else if (blends && sv_edge_spot_near(tracer, hit.point, hit.normal, &spot)) {
        g_autoptr(SvPickedEdge) edge = sv_picked_edge_new(tracer, draft->root, 0, &spot);
        g_autoptr(SvNode) model = sv_node_new(SV_NODE_FILLET);
        if (edge)
            sv_edit_blend_edge(draft, edge, ids[0], model, 0);
    } else {
        g_autoptr(SvFace) face = sv_face_new_picked(scene, draft->root, 0, &hit);
        if (face)
            sv_edit_attach(draft, ids[0], face, 0);
    }
}

static void edit_at_random(GRand *random, SvDocument *draft)
{
    static const SvFamily leaves[] = {SV_FAMILY_PRIMITIVE, SV_FAMILY_HALF_SPACE, SV_FAMILY_FLAT,
                                      SV_FAMILY_SWEPT};
    static const SvFamily groups[] = {SV_FAMILY_BOOLEAN, SV_FAMILY_PATTERN, SV_FAMILY_OPERATION};
    const SvNodeId ids[] = {random_node(random, draft, false), random_node(random, draft, false)};
    const SvNodeId group = random_node(random, draft, true);
    if (g_rand_int_range(random, 0, 8) == 0) {
        work_on_part(random, draft, ids);
        return;
    }
    if (g_rand_int_range(random, 0, 10) == 0) {
        work_on_face(random, draft, ids);
        return;
    }
    const size_t index = g_rand_int_range(random, 0, 4);
    g_autoptr(SvNode) node = NULL;
    g_autoptr(GArray) made = NULL;
    switch (g_rand_int_range(random, 0, 10)) {
    case 0:
        node = sv_node_new(
            sv_test_random_kind(random, leaves[g_rand_int_range(random, 0, G_N_ELEMENTS(leaves))]));
        sv_node_tessellate(node);
        sv_edit_insert(draft, group, index, g_steal_pointer(&node));
        break;
    case 1:
        sv_edit_remove(draft, ids, 1);
        break;
    case 2:
        made = sv_edit_duplicate(draft, ids, 1);
        break;
    case 3:
        sv_edit_move(draft, ids, 2, group, index, 0);
        break;
    case 4:
        sv_edit_wrap(draft, ids, 2,
                     sv_test_random_kind(random, groups[g_rand_int_range(random, 0, G_N_ELEMENTS(groups))]),
                     0);
        break;
    case 5:
        made = sv_edit_ungroup(draft, group, 0);
        break;
    case 6:
        node = sv_edit_copy(draft, ids, 1, 0);
        made = sv_edit_paste(draft, group, index, node, 0);
        break;
    case 7:
        draft->sections = (SvSections){.planes = {{random_vector(random, 0.1, 1), index, false}}, .count = 1};
        break;
    case 8:
        sv_edit_fuse(draft, ids, 1 + index % 2, INFINITY);
        break;
    default:
        if (ids[0] != draft->root->id)
            change_node(random, sv_edit_node(draft, ids[0]));
    }
}

static void assert_unique_ids(const SvDocument *document)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    list_nodes(document->root, ids, false);
    g_autoptr(GHashTable) set = sv_id_set_new((const SvNodeId *)ids->data, ids->len);
    ck_assert_uint_eq(g_hash_table_size(set), ids->len);
}

static void assert_current_is(const SvUndoStack *history, GBytes *expected)
{
    g_autoptr(GBytes) text = sv_document_serialise(sv_undo_stack_current(history), NULL);
    ck_assert(g_bytes_equal(text, expected));
}

START_TEST(random_edits_are_undone_and_redone)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) start = sv_random_document(SV_TREE_CURVED, _i);
    g_autoptr(SvUndoStack) history = sv_undo_stack_new(start);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_ptr_array_add(texts, sv_document_serialise(start, NULL));
    int changes = 0;
    for (int i = 1; i <= EDIT_COUNT; i++) {
        g_autoptr(SvDocument) edited = sv_document_copy(sv_undo_stack_current(history));
        edit_at_random(random, edited);
        if (i % 2 == 0)
            drive_at_random(random, edited, random_node(random, edited, false));
        g_autoptr(SvDocument) draft = settle(sv_undo_stack_current(history), edited, i);
        assert_unique_ids(draft);
        sv_undo_stack_push(history, draft, "Edit");
        g_ptr_array_add(texts, sv_document_serialise(draft, NULL));
        changes += !g_bytes_equal(texts->pdata[i], texts->pdata[i - 1]);
    }
    ck_assert_int_gt(changes, EDIT_COUNT / 2);

    for (int i = EDIT_COUNT - 1; i >= 0; i--) {
        ck_assert(sv_undo_stack_undo(history));
        assert_current_is(history, texts->pdata[i]);
    }
    ck_assert(!sv_undo_stack_undo(history) && !sv_undo_stack_is_modified(history));
    for (int i = 1; i <= EDIT_COUNT; i++) {
        ck_assert(sv_undo_stack_redo(history));
        assert_current_is(history, texts->pdata[i]);
    }
    ck_assert(!sv_undo_stack_redo(history));

    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) read =
        sv_document_parse(texts->pdata[EDIT_COUNT], "edited.selvage", NULL, NULL, &error);
    ck_assert_msg(read, "%s", error ? error->message : "");
    g_autoptr(GArray) problems = sv_document_list_problems(read);
    g_autoptr(SvDocument) last = sv_document_resolve(sv_undo_stack_current(history), INFINITY);
    g_autoptr(GArray) expected = sv_document_list_problems(last);
    ck_assert_uint_eq(problems->len, expected->len);
}
END_TEST

static void assert_same_map(const SvAffine *a, const SvAffine *b)
{
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            ck_assert_double_eq_tol(a->m[row][column], b->m[row][column], 1e-9);
}

START_TEST(a_moved_node_keeps_its_place)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_CURVED, _i);
    int moves = 0;
    for (int i = 0; i < 40; i++) {
        const SvNodeId id = random_node(random, document, false), group = random_node(random, document, true);
        g_autoptr(SvDocument) draft = sv_document_copy(document);
        if (id == document->root->id || !sv_edit_move(draft, &id, 1, group, 1, 0))
            continue;
        moves++;
        const SvAffine before = sv_tree_world_transform(document->root, id, 0);
        const SvAffine after = sv_tree_world_transform(draft->root, id, 0);
        assert_same_map(&before, &after);
        ck_assert_uint_eq(sv_tree_parent(draft->root, id, NULL)->id, group);
    }
    ck_assert_int_gt(moves, 0);
}
END_TEST

START_TEST(placements_are_found_again)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 300; i++) {
        SvPlacement placement = {random_vector(random, -9, 9), random_vector(random, -180, 180),
                                 random_vector(random, -3, 3)};
        if (i % 3 == 0)
            placement.rotation.y = i % 2 ? 90 : -90 + 1e-7 * (i % 4);
        const SvAffine affine = sv_placement_to_affine(&placement);
        ck_assert(sv_placement_from_affine(&affine, &placement));
        const SvAffine again = sv_placement_to_affine(&placement);
        assert_same_map(&affine, &again);
    }
    SvPlacement placement;
    ck_assert(!sv_placement_from_affine(&(SvAffine){{{1, 1, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}, &placement));
}
END_TEST

/* Three boxes in the root, whose ids go to `ids`. */
static SvDocument *new_row_of_boxes(SvNodeId ids[3])
{
    SvDocument *document = sv_document_new();
    for (int i = 0; i < 3; i++) {
        sv_node_append(document->root, sv_test_box(sv_vec3(5 + 4 * i, 1, 0), sv_vec3(3, 6, 9)));
        ids[i] = document->root->children[i]->id;
    }
    return document;
}

static const SvNodeKind repeating_kinds[] = {SV_NODE_LINEAR_ARRAY, SV_NODE_CIRCULAR_ARRAY, SV_NODE_MIRROR,
                                             SV_NODE_GRID_ARRAY};

START_TEST(ungrouping_a_pattern_keeps_the_solid)
{
    SvNodeId ids[3];
    g_autoptr(SvDocument) grouped = new_row_of_boxes(ids);
    const SvNodeId group = sv_edit_wrap(grouped, ids, 3, repeating_kinds[_i], 0);
    sv_edit_node(grouped, group)->placement =
        (SvPlacement){sv_vec3(1, 2, 3), sv_vec3(10, 20, 30), sv_vec3(1, 2, 1)};
    g_autoptr(SvDocument) flat = sv_document_copy(grouped);
    g_autoptr(GArray) freed = sv_edit_ungroup(flat, group, 0);
    ck_assert_uint_eq(freed->len, 3 * sv_node_copy_count(grouped->root->children[0]));

    g_autoptr(SvReference) before = sv_reference_new(grouped, 0);
    g_autoptr(SvReference) after = sv_reference_new(flat, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int inside = 0;
    for (int i = 0; i < 3000; i++) {
        const SvVec3 point = random_vector(random, -20, 20);
        inside += sv_reference_contains(before, point);
        ck_assert(sv_reference_contains(before, point) == sv_reference_contains(after, point));
    }
    ck_assert_int_gt(inside, 20);
}
END_TEST

START_TEST(edits_share_what_they_leave_alone)
{
    SvNodeId ids[3];
    g_autoptr(SvDocument) document = new_row_of_boxes(ids);
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    sv_edit_node(draft, ids[1])->placement.translation.z = 7;
    ck_assert_ptr_eq(draft->root->children[0], document->root->children[0]);
    ck_assert_ptr_eq(draft->root->children[1]->mesh, document->root->children[1]->mesh);
    ck_assert_double_eq(document->root->children[1]->placement.translation.z, 0);
}
END_TEST

START_TEST(order_follows_the_request)
{
    SvNodeId ids[3];
    g_autoptr(SvDocument) draft = new_row_of_boxes(ids);
    ck_assert(sv_edit_move(draft, &ids[0], 1, draft->root->id, 2, 0));
    ck_assert_uint_eq(draft->root->children[1]->id, ids[0]);

    const SvNodeId group = sv_edit_wrap(draft, (SvNodeId[]){ids[2], ids[1]}, 2, SV_NODE_DIFFERENCE, 0);
    ck_assert_uint_eq(draft->root->children[1]->id, group);
    ck_assert_uint_eq(draft->root->children[1]->children[0]->id, ids[2]);
    ck_assert(!sv_edit_move(draft, &group, 1, group, 0, 0));
    ck_assert(!sv_edit_move(draft, &group, 1, ids[0], 0, 0));
}
END_TEST

START_TEST(a_renewed_tree_keeps_its_ids)
{
    SvNodeId old_ids[3], new_ids[3];
    g_autoptr(SvDocument) draft = new_row_of_boxes(old_ids);
    g_autoptr(SvDocument) newer = new_row_of_boxes(new_ids);
    sv_edit_wrap(newer, &new_ids[1], 1, SV_NODE_MIRROR, 0);
    sv_edit_renew(draft, newer->root);
    ck_assert_uint_eq(draft->root->children[2]->id, old_ids[2]);
    ck_assert_ptr_eq(draft->root->children[2]->mesh, newer->root->children[2]->mesh);
    ck_assert_ptr_null(sv_tree_find(draft->root, old_ids[1]));
}
END_TEST

START_TEST(nested_patterns_reach_the_limit)
{
    SvNodeId ids[3];
    g_autoptr(SvDocument) draft = new_row_of_boxes(ids);
    for (int level = 0; level < 2; level++) {
        ck_assert(sv_tree_is_within_limits(draft->root));
        sv_edit_node(draft, sv_edit_wrap(draft, ids, 1, SV_NODE_LINEAR_ARRAY, 0))->shape.count = 2000;
    }
    ck_assert(!sv_tree_is_within_limits(draft->root));
}
END_TEST

START_TEST(steps_fold_into_one_entry_until_saved)
{
    g_autoptr(SvDocument) start = sv_document_new();
    g_autoptr(SvDocument) first = sv_document_copy(start);
    g_autoptr(SvDocument) second = sv_document_copy(start);
    g_autoptr(SvDocument) third = sv_document_copy(start);
    g_autoptr(SvUndoStack) history = sv_undo_stack_new(start);
    sv_undo_stack_amend(history, first, "Step");
    sv_undo_stack_amend(history, second, "Step");
    sv_undo_stack_set_saved(history, second);
    sv_undo_stack_amend(history, third, "Later");
    ck_assert_str_eq(sv_undo_stack_undo_label(history), "Later");
    ck_assert(sv_undo_stack_undo(history) && !sv_undo_stack_is_modified(history));
    ck_assert(sv_undo_stack_undo(history));
    ck_assert_ptr_eq(sv_undo_stack_current(history), start);

    sv_undo_stack_push(history, first, "Other");
    ck_assert_ptr_null(sv_undo_stack_redo_label(history));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("edit", &tests);
    tcase_add_loop_test(tests, random_edits_are_undone_and_redone, 1, 7);
    tcase_add_loop_test(tests, a_moved_node_keeps_its_place, 1, 7);
    tcase_add_loop_test(tests, ungrouping_a_pattern_keeps_the_solid, 0, G_N_ELEMENTS(repeating_kinds));
    tcase_add_test(tests, placements_are_found_again);
    tcase_add_test(tests, edits_share_what_they_leave_alone);
    tcase_add_test(tests, order_follows_the_request);
    tcase_add_test(tests, a_renewed_tree_keeps_its_ids);
    tcase_add_test(tests, nested_patterns_reach_the_limit);
    tcase_add_test(tests, steps_fold_into_one_entry_until_saved);
    return suite;
}
