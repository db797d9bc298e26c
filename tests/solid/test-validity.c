/* The tests' own judge of meshes must find each fault, and no other. */
#include "geometry/shapes/primitives.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#include <float.h>

static void assert_verdict(const SvMesh *mesh, const char *expected)
{
    g_autofree char *fault = sv_test_find_mesh_fault(mesh);
    ck_assert_msg(expected ? fault && strstr(fault, expected) : !fault, "%s", fault ? fault : "no fault");
}

/* A unit cube, and another at this place. */
static const struct {
    SvVec3 place;
    const char *fault;
} neighbours[] = {
    {{{1 + FLT_EPSILON, 0, 0}}, "no float"}, {{{1 + 2 * FLT_EPSILON, 0, 0}}, NULL}, {{{1, 1, 0}}, "at ("},
    {{{1, 1, 1}}, "more than one fan"},      {{{1, 0.5, 0.25}}, "cross"},           {{{1, 1, 0.5}}, "cross"},
    {{{0.5, 0.25, 0.125}}, "cross"},
};

START_TEST(cubes_may_not_touch)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_box(sv_vec3(1, 1, 1), false), other = sv_mesh_copy(mesh);
    const SvAffine shift = sv_affine_translation(neighbours[_i].place);
    sv_mesh_transform(other, &shift);
    sv_mesh_append(mesh, other);
    assert_verdict(mesh, neighbours[_i].fault);
}
END_TEST

/* A tetrahedron on a slanted base, whose plane x + y + z = 3 has no exact normal. */
static const struct {
    SvVec3 apex;
    const char *fault;
} apexes[] = {{{{1, 1, 1 + FLT_EPSILON}}, NULL}, {{{1, 1, 1}}, "cross"}, {{{1, 2, 0}}, "flat"}};

START_TEST(a_tetrahedron_needs_a_height)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new(4, 4);
    for (uint32_t i = 0; i < 3; i++) {
        sv_mesh_add_vertex(mesh, sv_vec3(3 * (i == 0), 3 * (i == 1), 3 * (i == 2)));
        sv_mesh_add_triangle(mesh, i, (i + 1) % 3, 3);
    }
    sv_mesh_add_vertex(mesh, apexes[_i].apex);
    assert_verdict(mesh, _i == 2 ? "flat" : "open");
    sv_mesh_add_triangle(mesh, 2, 1, 0);
    assert_verdict(mesh, apexes[_i].fault);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("validity", &tests);
    tcase_add_loop_test(tests, cubes_may_not_touch, 0, G_N_ELEMENTS(neighbours));
    tcase_add_loop_test(tests, a_tetrahedron_needs_a_height, 0, G_N_ELEMENTS(apexes));
    return suite;
}
