#include "evaluation/evaluation.h"
#include "formats/document/examples.h"
#include "geometry/shapes/primitives.h"
#include "render/coplanarity.h"
#include "scene/findings.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

enum {
    LATTICE_BOXES = 12
};

static SvNode *add(SvNode *parent, SvNode *child)
{
    sv_node_append(parent, child);
    return child;
}

static SvNode *cylinder(SvVec3 base, double radius, double height)
{
    SvNode *node = sv_node_new(SV_NODE_CYLINDER);
    node->shape.radius = radius;
    node->shape.height = height;
    node->placement.translation = base;
    sv_node_tessellate(node);
    return node;
}

static GArray *analyse(const SvDocument *document, GArray *(*find)(const SvScene *, const SvProgress *))
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return find(scene, NULL);
}

static const SvFinding *about(const GArray *findings, const SvNode *a, const SvNode *b)
{
    for (guint i = 0; i < findings->len; i++) {
        const SvFinding *finding = &g_array_index(findings, SvFinding, i);
        if (finding->first == MIN(a->id, b->id) && finding->second == MAX(a->id, b->id))
            return finding;
    }
    return NULL;
}

static void check_boxes(SvBounds a, SvBounds b, const SvFinding *flush, const SvFinding *meeting)
{
    const SvVec3 common = sv_vec3_sub(sv_vec3_min(a.max, b.max), sv_vec3_max(a.min, b.min));
    double area = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int shared = (a.min.at[axis] == b.min.at[axis]) + (a.min.at[axis] == b.max.at[axis]) +
                           (a.max.at[axis] == b.min.at[axis]) + (a.max.at[axis] == b.max.at[axis]);
        area += shared * MAX(0, common.at[(axis + 1) % 3]) * MAX(0, common.at[(axis + 2) % 3]);
    }
    ck_assert((flush != NULL) == (area > 0));
    ck_assert_double_eq_tol(flush ? flush->area : 0, area, 1e-6);

    const bool overlap = common.x > 0 && common.y > 0 && common.z > 0;
    ck_assert((meeting != NULL) == (overlap || area > 0));
    ck_assert(!meeting || meeting->kind == (overlap ? SV_FINDING_OVERLAP : SV_FINDING_TOUCH));
}

/* Interval arithmetic on a lattice says what each pair must be, however the whole is turned. */
START_TEST(boxes_on_a_lattice_follow_their_intervals)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document = sv_document_new();
    document->root->placement.rotation = sv_vec3(23 * _i, 41 * _i, 7 * _i);
    document->root->placement.scale.x = _i % 2 ? -1 : 1;
    SvBounds boxes[LATTICE_BOXES];
    for (int i = 0; i < LATTICE_BOXES; i++) {
        for (int axis = 0; axis < 3; axis++) {
            boxes[i].min.at[axis] = g_rand_int_range(random, 0, 4);
            boxes[i].max.at[axis] = boxes[i].min.at[axis] + g_rand_int_range(random, 1, 5);
        }
        add(document->root, sv_test_box(boxes[i].min, sv_bounds_size(boxes[i])));
    }

    g_autoptr(GArray) flush = analyse(document, sv_find_flush_pairs),
                      meetings = analyse(document, sv_find_interference);
    SvNode *const *nodes = document->root->children;
    ck_assert_uint_gt(flush->len, 0);
    for (int i = 0; i < LATTICE_BOXES; i++)
        for (int j = 0; j < i; j++)
            check_boxes(boxes[i], boxes[j], about(flush, nodes[i], nodes[j]),
                        about(meetings, nodes[i], nodes[j]));
}
END_TEST

START_TEST(a_pin_in_a_bore_is_clear_or_touches_or_overlaps)
{
    static const struct {
        double radius, shift;
        int expected;
    } fits[] = {{4.99, 0, -1},
                {5, 0, SV_FINDING_TOUCH},
                {5.001, 0, SV_FINDING_OVERLAP},
                {4.9, 0.11, SV_FINDING_OVERLAP}};
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *part = add(document->root, sv_node_new(SV_NODE_DIFFERENCE));
    const SvNode *plate = add(part, sv_test_box(sv_vec3(-20, -20, 0), sv_vec3(40, 40, 10)));
    add(part, cylinder(sv_vec3(0, 0, 0), 5, 10));
    const SvNode *pin = add(document->root, cylinder(sv_vec3(fits[_i].shift, 0, -5), fits[_i].radius, 30));

    g_autoptr(GArray) findings = analyse(document, sv_find_interference);
    ck_assert_uint_eq(findings->len, fits[_i].expected >= 0);
    if (fits[_i].expected >= 0)
        ck_assert_int_eq(about(findings, plate, pin)->kind, fits[_i].expected);
}
END_TEST

START_TEST(a_corner_that_barely_enters_is_found)
{
    g_autoptr(SvDocument) document = sv_document_new();
    add(document->root, sv_test_box(sv_vec3(-130, -70, -10), sv_vec3(200, 200, 10)));
    SvNode *tilted = add(document->root, sv_test_box(sv_vec3(0, 0, _i ? 1e-4 : -1e-4), sv_vec3(50, 50, 50)));
    tilted->placement.rotation = sv_vec3(40, -30, 0);
    g_autoptr(GArray) findings = analyse(document, sv_find_interference);
    ck_assert_uint_eq(findings->len, !_i);
}
END_TEST

START_TEST(only_a_surface_that_crosses_itself_is_listed)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_tessellate(add(document->root, sv_node_new(SV_NODE_TORUS)));
    SvNode *crossed = add(document->root, sv_node_new(SV_NODE_MESH));
    g_autoptr(SvMesh) second = sv_mesh_new_box(sv_vec3(10, 10, 10), false);
    const SvAffine shift = sv_affine_translation(sv_vec3(9.9, 9.8, 9.7));
    sv_mesh_transform(second, &shift);
    crossed->mesh = sv_mesh_new_box(sv_vec3(10, 10, 10), false);
    sv_mesh_append(crossed->mesh, second);
    crossed->placement.translation.x = 100;

    g_autoptr(GArray) findings = analyse(document, sv_find_interference);
    ck_assert_uint_eq(findings->len, 1);
    ck_assert_int_eq(about(findings, crossed, crossed)->kind, SV_FINDING_SELF_CROSSING);
}
END_TEST

/* From above, a quarter of the picture has four fragments in three layers, and a quarter two in two. */
START_TEST(the_ratios_count_layers_and_fragments)
{
    g_autoptr(SvDocument) document = sv_document_new();
    add(document->root, sv_test_box(sv_vec3(-10, 0, 0), sv_vec3(20, 10, 5)));
    add(document->root, sv_test_box(sv_vec3(0, 0, 5), sv_vec3(10, 10, 5)));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    const SvCamera camera =
        sv_camera_new(&(SvViewpoint){.eye = sv_vec3(0, 0, 50), .ortho_height = 20}, 40, 40, scene->bounds);

    SvCoplanarity figures;
    ck_assert(sv_measure_coplanarity(scene, &document->sections, &camera, NULL, &figures));
    ck_assert_double_eq_tol(figures.fighting, 0.5, 1e-12);
    ck_assert_double_eq_tol(figures.hits, 5.0 / 6, 1e-12);
    ck_assert_int_eq(figures.most_faces, 2);

    const SvSections below = {.planes = {{.normal = sv_vec3(0, 0, 1), .offset = 3}}, .count = 1};
    ck_assert(sv_measure_coplanarity(scene, &below, &camera, NULL, &figures));
    ck_assert(figures.fighting == 0 && figures.hits == 1);
}
END_TEST

START_TEST(a_cancelled_search_gives_no_list)
{
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_FLUSH, 1);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(sv_find_flush_pairs(scene, &(SvProgress){.cancellable = cancellable}));
    ck_assert_ptr_null(sv_find_interference(scene, &(SvProgress){.cancellable = cancellable}));
}
END_TEST

/* Its parts fit exactly, with bores that open in faces that are flush. Only within a union do leaves overlap.
 */
START_TEST(the_valve_has_no_overlap_where_three_faces_meet)
{
    g_autoptr(SvDocument) valve = sv_example_load("valve", NULL);
    g_autoptr(GArray) findings = analyse(valve, sv_find_interference);
    size_t overlaps = 0;
    for (guint i = 0; i < findings->len; i++)
        overlaps += g_array_index(findings, SvFinding, i).kind == SV_FINDING_OVERLAP;
    ck_assert_uint_eq(overlaps, 2); /* a bolt's shank in its nut, and the stem in the gate */
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("findings", &tests);
    tcase_add_loop_test(tests, boxes_on_a_lattice_follow_their_intervals, 0, 12);
    tcase_add_loop_test(tests, a_pin_in_a_bore_is_clear_or_touches_or_overlaps, 0, 4);
    tcase_add_loop_test(tests, a_corner_that_barely_enters_is_found, 0, 2);
    tcase_add_test(tests, only_a_surface_that_crosses_itself_is_listed);
    tcase_add_test(tests, the_ratios_count_layers_and_fragments);
    tcase_add_test(tests, a_cancelled_search_gives_no_list);
    tcase_add_test(tests, the_valve_has_no_overlap_where_three_faces_meet);
    return suite;
}
