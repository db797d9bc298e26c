#include "geometry/shapes/primitives.h"
#include "geometry/strips/strip-surface.h"
#include "model/strips.h"
#include "tests/support/meshes.h"
#include "tests/support/strips.h"
#include "tests/support/suite.h"

static const SvStripWeights all_weights[] = {{0, 0}, {1, 0}, {0, 1}, {1, 0.5F}};

static bool are_neighbours(const SvTriangle *a, const SvTriangle *b)
{
    for (int i = 0; i < 9; i++)
        if (a->corner[i / 3] == b->corner[i % 3] && a->corner[(i / 3 + 1) % 3] == b->corner[(i + 2) % 3])
            return true;
    return false;
}

/* Fails unless the order falls into runs of neighbours that each end beside their start. */
static size_t count_loops(const SvMesh *mesh)
{
    size_t loops = 0;
    for (size_t i = 0, start = 0; i < mesh->triangle_count; i++) {
        if (i + 1 < mesh->triangle_count && are_neighbours(&mesh->triangles[i], &mesh->triangles[i + 1]))
            continue;
        ck_assert(are_neighbours(&mesh->triangles[i], &mesh->triangles[start]));
        start = i + 1;
        loops++;
    }
    return loops;
}

static SvStrip *checked_strip(const SvMesh *mesh, SvStripWeights weights, size_t components)
{
    SvStrip *strip = sv_strip_new(mesh, weights, NULL);
    ck_assert_uint_eq(count_loops(strip->mesh), components);
    ck_assert_uint_eq(strip->loop_count, components);
    ck_assert_uint_eq(sv_test_open_edges(strip->mesh), 0);
    ck_assert_double_eq_tol(sv_mesh_volume(strip->mesh), sv_mesh_volume(mesh), 1e-9);
    ck_assert_double_eq_tol(sv_test_mesh_area(strip->mesh), sv_test_mesh_area(mesh), 1e-9);
    ck_assert_mem_eq(strip->mesh->vertices, mesh->vertices, mesh->vertex_count * sizeof(SvVec3));

    size_t strays = 0;
    for (size_t i = 0; i < strip->mesh->triangle_count; i++)
        strays += sv_vec3_distance(sv_vec3_unit(sv_mesh_triangle_normal(strip->mesh, i)),
                                   sv_vec3_unit(sv_mesh_triangle_normal(mesh, strip->origins[i]))) > 1e-9;
    ck_assert_uint_eq(strays, 0);
    return strip;
}

/* Puts vertices into random triangles. Those of degree three make odd cycles, and so blossoms. */
static void poke(SvMesh *mesh, int count, double height, GRand *random)
{
    for (int i = 0; i < count; i++) {
        const int index = g_rand_int_range(random, 0, (int)mesh->triangle_count);
        const SvTriangle old = mesh->triangles[index];
        SvVec3 middle = sv_vec3_scale(sv_mesh_triangle_normal(mesh, index), height);
        for (int k = 0; k < 3; k++)
            middle = sv_vec3_add_scaled(middle, mesh->vertices[old.corner[k]], 1.0 / 3);
        const uint32_t apex = mesh->triangles[index].corner[2] = sv_mesh_add_vertex(mesh, middle);
        sv_mesh_add_triangle(mesh, old.corner[1], old.corner[2], apex);
        sv_mesh_add_triangle(mesh, old.corner[2], old.corner[0], apex);
    }
}

START_TEST(each_component_is_one_loop_of_the_same_surface)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    SvMesh *parts[] = {sv_test_mesh_new_irregular(9 + _i, 5, _i), sv_mesh_new_box(sv_vec3(1, 2, 3), false),
                       sv_mesh_new_sphere(1, 7 + _i), sv_mesh_new_cylinder(2, 1, 0, 3, false),
                       sv_mesh_new_cylinder(2, 1, 1, 40, false)};
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        sv_mesh_append(mesh, parts[i]);
        sv_mesh_unref(parts[i]);
    }
    poke(mesh, 25 * _i, _i % 2 ? 0.1 : 0, random);
    /* The smallest closed surface: two triangles that share all their edges. */
    const uint32_t first = sv_mesh_add_vertex(mesh, sv_vec3(9, 9, 9));
    sv_mesh_add_triangle(mesh, first, 0, mesh->vertex_count / 2);
    sv_mesh_add_triangle(mesh, first, mesh->vertex_count / 2, 0);

    for (size_t i = 0; i < G_N_ELEMENTS(all_weights); i++)
        sv_strip_free(checked_strip(mesh, all_weights[i], G_N_ELEMENTS(parts) + 1));
}
END_TEST

START_TEST(flat_pairs_are_swapped_rather_than_split)
{
    size_t added[2];
    for (int bent = 0; bent < 2; bent++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(1);
        g_autoptr(SvMesh) mesh = sv_mesh_new_box(sv_vec3(1, 1, 1), false);
        poke(mesh, 300, bent * 0.1, random);
        g_autoptr(SvStrip) strip = checked_strip(mesh, all_weights[1], 1);
        added[bent] = strip->mesh->triangle_count - mesh->triangle_count;
    }
    ck_assert_uint_lt(added[0], added[1]);
}
END_TEST

START_TEST(cache_weights_meet_their_targets)
{
    g_autoptr(SvMesh) mesh = _i ? sv_test_mesh_new_irregular(120, 60, 1) : sv_mesh_new_torus(5, 2, 120, 60);
    g_autoptr(SvStrip) strip = checked_strip(mesh, all_weights[1], 1);
    const SvMesh *ordered = strip->mesh;
    ck_assert_double_le(ordered->triangle_count, 1.03 * mesh->triangle_count);
    ck_assert_double_le(
        sv_test_cache_misses(ordered->triangles, ordered->triangle_count, ordered->vertex_count), 0.70);
}
END_TEST

START_TEST(normal_weights_keep_the_strip_from_turning_corners)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_torus(5, 2, 90, 60);
    /* Pushed out to a square tube, it has four long creases. */
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const SvVec3 p = mesh->vertices[i], core = sv_vec3_scale(sv_vec3_unit(sv_vec3(p.x, p.y, 0)), 5);
        mesh->vertices[i] = sv_vec3_mix(core, p, 2 / (fabs(hypot(p.x, p.y) - 5) + fabs(p.z)));
    }
    size_t turns[2] = {0};
    for (int i = 0; i < 2; i++) {
        g_autoptr(SvStrip) strip = checked_strip(mesh, all_weights[1 + i], 1);
        for (size_t k = 1; k < strip->mesh->triangle_count; k++)
            turns[i] += sv_vec3_dot(sv_vec3_unit(sv_mesh_triangle_normal(strip->mesh, k - 1)),
                                    sv_vec3_unit(sv_mesh_triangle_normal(strip->mesh, k))) < 0.5;
    }
    ck_assert_uint_lt(3 * turns[1], turns[0]);
}
END_TEST

START_TEST(segments_bound_their_triangles_and_shading_is_kept)
{
    g_autoptr(SvMesh) mesh = sv_test_mesh_new_irregular(60, 40, 2);
    g_autoptr(SvSurface) plain = sv_surface_new(mesh, &(SvSurfaceParams){.keep_order = true});
    g_autoptr(SvSurface) surface = sv_surface_new_strip(mesh, all_weights[3], NULL);
    size_t covered = 0, outside = 0, reshaded = 0;
    for (size_t i = 0; i < surface->segment_count; i++) {
        const SvSegment *segment = &surface->segments[i];
        const SvVec3 centre =
            sv_vec3_add(sv_bounds_centre(surface->bounds),
                        sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        for (size_t k = 3 * segment->first; k < 3 * (segment->first + segment->count); k++)
            outside += sv_vec3_distance(surface->vertices[surface->triangles[k / 3].corner[k % 3]], centre) >
                       segment->radius;
        if (!sv_segment_has_children(segment) && segment->first == covered)
            covered += segment->count;
    }
    for (size_t k = 0; k < 3 * surface->triangle_count; k++) {
        const uint32_t origin = surface->origins[k / 3];
        if (surface->triangles[k / 3].corner[k % 3] == mesh->triangles[origin].corner[k % 3])
            reshaded += surface->normals[k] != plain->normals[3 * origin + k % 3];
    }
    ck_assert_uint_eq(covered, surface->triangle_count);
    ck_assert_uint_eq(outside, 0);
    ck_assert_uint_eq(reshaded, 0);
}
END_TEST

START_TEST(a_tree_gets_strips_for_its_large_manifolds_once)
{
    g_autoptr(SvNode) root = sv_node_new(SV_NODE_UNION);
    for (int i = 0; i < 4; i++) {
        SvNode *leaf = sv_node_new(SV_NODE_MESH);
        leaf->mesh = sv_test_mesh_new_irregular(i == 1 ? 8 : 64, 40, i);
        sv_node_append(root, leaf);
    }
    root->children[2]->mesh->triangle_count--;
    const uint32_t *fin = root->children[3]->mesh->triangles[0].corner, a = fin[0], b = fin[1];
    sv_mesh_add_triangle(root->children[3]->mesh, a, b, 500);
    sv_mesh_add_triangle(root->children[3]->mesh, b, a, 500);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(
        sv_strip_new(root->children[0]->mesh, all_weights[3], &(SvProgress){.cancellable = cancellable}));
    ck_assert_uint_eq(sv_tree_build_strips(root, NULL), 1);
    ck_assert_uint_eq(sv_tree_build_strips(root, NULL), 0);
    for (int i = 0; i < 4; i++) {
        g_autoptr(SvSurface) surface = sv_mesh_get_surface(root->children[i]->mesh);
        ck_assert_int_eq(surface->is_strip, i == 0);
    }
}
END_TEST

static bool is_simple(const SvMesh *mesh)
{
    g_autoptr(SvSurface) surface = sv_surface_new_strip(mesh, SV_DRAWING_STRIP_WEIGHTS, NULL);
    return surface->is_simple;
}

START_TEST(only_an_outward_surface_that_does_not_cross_itself_is_simple)
{
    g_autoptr(SvMesh) ring = sv_mesh_new_torus(5, 2, 30, 15);
    ck_assert(is_simple(ring));

    /* One vertex is pushed out through the far side of the tube. */
    g_autoptr(SvMesh) pierced = sv_mesh_copy(ring);
    size_t top = 0;
    for (size_t i = 0; i < pierced->vertex_count; i++)
        top = pierced->vertices[i].z > pierced->vertices[top].z ? i : top;
    pierced->vertices[top].z = -1.5;
    ck_assert(is_simple(pierced));
    pierced->vertices[top].z = -2.5;
    ck_assert(!is_simple(pierced));

    for (size_t i = 0; i < ring->vertex_count; i++)
        ring->vertices[i].z *= -1;
    ck_assert(!is_simple(ring));
    for (size_t i = 0; i < ring->vertex_count; i++)
        ring->vertices[i].z = 0;
    ck_assert(!is_simple(ring));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("strips", &tests);
    tcase_add_loop_test(tests, each_component_is_one_loop_of_the_same_surface, 0, 16);
    tcase_add_test(tests, flat_pairs_are_swapped_rather_than_split);
    tcase_add_loop_test(tests, cache_weights_meet_their_targets, 0, 2);
    tcase_add_test(tests, normal_weights_keep_the_strip_from_turning_corners);
    tcase_add_test(tests, segments_bound_their_triangles_and_shading_is_kept);
    tcase_add_test(tests, only_an_outward_surface_that_does_not_cross_itself_is_simple);
    tcase_add_test(tests, a_tree_gets_strips_for_its_large_manifolds_once);
    return suite;
}
