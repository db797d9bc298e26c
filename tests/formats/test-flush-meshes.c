/* A pocket that was flush with a block's side before both were turned and saved must be open afterwards. */
#include "evaluation/evaluation.h"
#include "formats/mesh/mesh-file.h"
#include "geometry/shapes/primitives.h"
#include "scene/ray.h"
#include "tests/support/suite.h"

#include <string.h>

static GString *as_text(const SvMesh *mesh, const char *format)
{
    GString *text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t i = 0; i < 3 * mesh->vertex_count; i++)
        g_string_append_printf(
            text, "%s %s", i % 3 ? "" : "\nv",
            g_ascii_formatd(number, sizeof number, format, mesh->vertices[i / 3].at[i % 3]));
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        g_string_append_printf(text, "%s %u", i % 3 ? "" : "\nf", mesh->triangles[i / 3].corner[i % 3] + 1);
    return text;
}

static GString *as_binary(const SvMesh *mesh)
{
    static const char zeros[84] = {0};
    GString *data = g_string_new_len(zeros, sizeof zeros);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        g_string_append_len(data, zeros, 12);
        for (int k = 0; k < 9; k++) {
            const float value = (float)mesh->vertices[mesh->triangles[i].corner[k / 3]].at[k % 3];
            uint32_t bits;
            memcpy(&bits, &value, sizeof bits);
            g_string_append_len(data, (const char *)&(uint32_t){GUINT32_TO_LE(bits)}, sizeof bits);
        }
        g_string_append_len(data, zeros, 2);
    }
    return data;
}

static SvNode *saved_box(SvVec3 corner, SvVec3 size, const SvAffine *place, const char *format)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_box(size, false);
    const SvAffine move = sv_affine_translation(corner), whole = sv_affine_multiply(place, &move);
    sv_mesh_transform(mesh, &whole);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(format ? as_text(mesh, format) : as_binary(mesh));
    return sv_mesh_file_parse(bytes, format ? "box.obj" : "box.stl", NULL, NULL, NULL);
}

START_TEST(rounding_leaves_no_lid_and_takes_no_floor)
{
    static const char *const formats[] = {"%g", "%e", "%f", "%.4f", "%.9g", NULL};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    for (int round = 0; round < 20; round++) {
        SvAffine place = sv_affine_rotation(sv_vec3(g_rand_double(random) * 360, round * 17, round * 29));
        place.m[round % 3][3] = g_rand_double_range(random, -300, 300);
        SvNode *difference = sv_node_new(SV_NODE_DIFFERENCE);
        sv_node_append(difference, saved_box(sv_vec3(0, 0, 0), sv_vec3(100, 40, 10), &place, formats[_i]));
        sv_node_append(difference,
                       saved_box(sv_vec3(20, 10, 0.02), sv_vec3(50, 20, 9.98), &place, formats[_i]));
        g_autoptr(SvDocument) document = sv_document_new();
        sv_node_append(document->root, difference);
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);

        const SvRay down = {sv_affine_point(&place, sv_vec3(22 + 2 * round, 17, 20)),
                            sv_affine_direction(&place, sv_vec3(0, 0, -1))};
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(caster, &down, &count);
        ck_assert_uint_eq(count, 2);
        ck_assert_double_eq_tol(boundaries[0].distance, 19.98, 0.002);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("flush-meshes", &tests);
    tcase_add_loop_test(tests, rounding_leaves_no_lid_and_takes_no_floor, 0, 6);
    return suite;
}
