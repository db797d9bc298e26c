#include "evaluation/evaluation.h"
#include "scene/ray.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

enum {
    SEEDS = 9,
    RAYS = 60,
};

static SvCaster *new_caster(const SvDocument *document)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return sv_caster_new(scene, &document->sections);
}

static SvVec3 random_point(GRand *random, double radius)
{
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = g_rand_double_range(random, -radius, radius);
    return point;
}

/* Returns how many boundaries the two agreed on. */
static size_t compare_ray(SvCaster *caster, const SvScene *scene, const SvReference *reference,
                          const SvRay *ray)
{
    size_t count, next = 0;
    const SvBoundary *boundaries = sv_caster_boundaries(caster, ray, &count);
    g_autoptr(GArray) changes = sv_reference_cast(reference, ray->origin, ray->direction);
    const SvNode *material = NULL;
    for (guint i = 0; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i);
        if (!material != !change->material) {
            ck_assert_uint_lt(next, count);
            const SvBoundary *boundary = &boundaries[next++];
            ck_assert_double_eq_tol(boundary->distance, change->distance, 1e-6);
            ck_assert(boundary->entering == !material);
            ck_assert((sv_vec3_dot(boundary->normal, ray->direction) < 0) == boundary->entering);
            ck_assert_double_eq_tol(fabs(sv_vec3_dot(boundary->normal, change->normal)), 1, 1e-9);
            ck_assert_uint_eq(scene->leaves[boundary->material].source,
                              (material ? material : change->material)->id);
        }
        material = change->material;
    }
    ck_assert_uint_eq(next, count);
    return count;
}

START_TEST(random_trees_match_the_reference)
{
    size_t compared = 0;
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(_i, seed);
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        g_autoptr(SvCaster) caster = sv_caster_new(scene, &document->sections);
        g_autoptr(SvReference) reference = sv_reference_new(document, INFINITY);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        for (int i = 0; i < RAYS; i++) {
            const SvVec3 point = random_point(random, SV_RANDOM_TREE_RADIUS / 4),
                         direction = sv_vec3_unit(random_point(random, 1));
            const SvRay ray = {sv_vec3_add_scaled(point, direction, -2 * SV_RANDOM_TREE_RADIUS), direction};
            compared += compare_ray(caster, scene, reference, &ray);
            ck_assert(sv_caster_contains(caster, point) == sv_reference_contains(reference, point));
        }
    }
    ck_assert_uint_gt(compared, SEEDS * RAYS / 4);
}
END_TEST

/* A torus has no polytope, so its triangles are tested one by one. */
START_TEST(no_ray_slips_through_a_vertex_or_an_edge)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *torus = sv_node_new(SV_NODE_TORUS);
    torus->shape.sides = 16;
    torus->shape.second_sides = 8;
    sv_node_tessellate(torus);
    sv_node_append(document->root, torus);
    g_autoptr(SvCaster) caster = new_caster(document);

    const SvMesh *mesh = torus->mesh;
    size_t total = 0;
    for (size_t i = 0; i < 6 * mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i / 6].corner;
        SvRay ray = {.origin =
                         sv_vec3_mix(mesh->vertices[corner[0]], mesh->vertices[corner[1]], i % 2 ? 0.5 : 0)};
        ray.direction.at[i % 3] = 1;
        size_t count;
        const SvCrossing *crossings = sv_caster_crossings(caster, &ray, &count);
        int winding = 0;
        for (size_t j = 0; j < count; j++) {
            winding += crossings[j].sign;
            if (j + 1 == count || crossings[j + 1].layer != crossings[j].layer)
                ck_assert(winding == 0 || winding == 1);
        }
        ck_assert_int_eq(winding, 0);
        total += count;
    }
    ck_assert_uint_gt(total, 6 * mesh->triangle_count);
}
END_TEST

/* Steps of a tenth are not exact, so neighbours disagree about their common faces in the last bit. */
START_TEST(a_ray_along_shared_faces_finds_no_crack)
{
    g_autoptr(SvDocument) document = sv_document_new();
    for (int i = 0; i < 125; i++)
        sv_node_append(document->root,
                       sv_test_box(sv_vec3_scale(sv_vec3(i % 5, i / 5 % 5, floor(i / 25.0)), 0.1),
                                   sv_vec3(0.1, 0.1, 0.1)));
    document->root->placement.rotation = _i ? sv_vec3(17, 33, 71) : sv_vec3(0, 0, 0);
    const SvAffine turn = sv_node_transform(document->root, 0);
    g_autoptr(SvCaster) caster = new_caster(document);

    for (int i = 0; i < 48; i++) {
        const int axis = i / 16;
        SvVec3 origin = sv_vec3(-1, -1, -1);
        origin.at[(axis + 1) % 3] = (1 + i % 4) / 10.0;
        origin.at[(axis + 2) % 3] = (1 + i / 4 % 4) / 10.0;
        const SvRay ray = {sv_affine_point(&turn, origin), sv_affine_column(&turn, axis)};
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(caster, &ray, &count);
        ck_assert_uint_eq(count, 2);
        ck_assert_double_eq_tol(boundaries[0].distance, 1, 1e-9);
        ck_assert_double_eq_tol(boundaries[1].distance, 1.5, 1e-9);
    }
}
END_TEST

START_TEST(a_pick_in_a_flush_pocket_names_the_cutter)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *difference = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(difference, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(30, 30, 10)));
    sv_node_append(difference, sv_test_box(sv_vec3(10, 10, 0.001), sv_vec3(10, 10, 9.999)));
    sv_node_append(document->root, difference);
    g_autoptr(SvCaster) caster = new_caster(document);

    SvBoundary face;
    ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(15, 15, 50), sv_vec3(0, 0, -1)}, &face));
    ck_assert_double_eq_tol(face.point.z, 0.001, 1e-9);
    ck_assert_double_eq_tol(face.normal.z, 1, 1e-12);
    ck_assert_uint_eq(face.leaf, 1);
    ck_assert_uint_eq(face.material, 0);
    ck_assert(!sv_caster_pick(caster, &(SvRay){sv_vec3(15, 15, 50), sv_vec3(0, 0, 1)}, &face));
}
END_TEST

START_TEST(an_empty_scene_has_nothing_even_at_a_section)
{
    g_autoptr(SvDocument) document = sv_document_new();
    document->sections = (SvSections){.planes = {{.normal = sv_vec3(0, 0, 1)}}, .count = 1};
    g_autoptr(SvCaster) caster = new_caster(document);
    SvBoundary face;
    ck_assert(!sv_caster_pick(caster, &(SvRay){sv_vec3(0, 0, 5), sv_vec3(0, 0, -1)}, &face));
    ck_assert(!sv_caster_contains(caster, sv_vec3(0, 0, -1)));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("ray", &tests);
    tcase_add_loop_test(tests, random_trees_match_the_reference, 0, SV_TREE_KIND_COUNT);
    tcase_add_test(tests, no_ray_slips_through_a_vertex_or_an_edge);
    tcase_add_loop_test(tests, a_ray_along_shared_faces_finds_no_crack, 0, 2);
    tcase_add_test(tests, a_pick_in_a_flush_pocket_names_the_cutter);
    tcase_add_test(tests, an_empty_scene_has_nothing_even_at_a_section);
    return suite;
}
