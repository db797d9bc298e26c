/* The cpu engine's scan through the layers, held to the walk that the gl engine runs, one ray at a time. */
#include "evaluation/evaluation.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"
#include "tests/support/walker.h"

#include "shaders/crossing.h"

enum {
    WIDTH = 70, /* more than a tile */
    HEIGHT = 30,
    SEEDS = 12,
    COLOUR_TOLERANCE = 3,
    CURVED_TOLERANCE = 16, /* the engine shades a convex leaf by the face, and the walk by the triangle */
    GRAZING_PIXELS = 3,    /* whose rays may pass either side of an edge */
};

#define PLANES (SV_PLANE_COLOUR | SV_PLANE_DEPTH)

/* Adds a triangle, with its corners in camera space, to the lists of the pixels whose rays cross it. */
static void cross_triangle(const SvCamera *camera, const SvLeaf *leaf, uint32_t triangle, const SvVec3 p[3],
                           GArray **lists)
{
    SvVec3 projective[3], edges[3];
    for (int k = 0; k < 3; k++)
        projective[k] = sv_vec3(p[k].x, p[k].y, 1 + camera->convergence * p[k].z);
    for (int k = 0; k < 3; k++)
        edges[k] = sv_vec3_cross(projective[k], projective[(k + 1) % 3]);
    const double side = sv_vec3_dot(edges[0], projective[2]);
    const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0])));
    const double tolerance = leaf->tolerance + sv_vec3_length(leaf->error);

    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const SvVec3 ray = sv_vec3((x + 0.5 + SV_RAY_NUDGE_X - WIDTH / 2.0) * camera->pixel_size,
                                       (HEIGHT / 2.0 - y - 0.5 - SV_RAY_NUDGE_Y) * camera->pixel_size, 1);
            if (!(side * sv_vec3_dot(edges[0], ray) > 0 && side * sv_vec3_dot(edges[1], ray) > 0 &&
                  side * sv_vec3_dot(edges[2], ray) > 0))
                continue;
            const double across = normal.x * ray.x + normal.y * ray.y,
                         facing = normal.z + camera->convergence * across;
            const float depth = (float)((sv_vec3_dot(normal, p[0]) - across) / facing);
            const float slack =
                sv_crossing_slack((float)tolerance, (float)(fabs(ray.x) + fabs(ray.y)), depth, (float)facing);
            const SvWalkCrossing crossing = {depth - slack, depth + slack, leaf->node, triangle,
                                             (facing > 0) != leaf->mirrored ? 1 : -1};
            if (crossing.near > camera->near)
                g_array_append_val(lists[y * WIDTH + x], crossing);
        }
}

static int compare_crossings(gconstpointer a, gconstpointer b)
{
    const SvWalkCrossing *first = a, *second = b;
    return (first->near > second->near) - (first->near < second->near);
}

/* For each pixel, a sorted array of SvWalkCrossing. */
static GPtrArray *find_crossings(const SvScene *scene, const SvCamera *camera)
{
    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        g_ptr_array_add(lists, g_array_new(FALSE, FALSE, sizeof(SvWalkCrossing)));
    const SvAffine world_to_camera = sv_camera_transform(camera);
    for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++) {
        const SvAffine to_camera = sv_affine_multiply(&world_to_camera, &leaf->to_world);
        for (uint32_t i = 0; i < leaf->surface->triangle_count; i++) {
            SvVec3 corners[3];
            for (int k = 0; k < 3; k++)
                corners[k] = sv_affine_point(&to_camera,
                                             leaf->surface->vertices[leaf->surface->triangles[i].corner[k]]);
            cross_triangle(camera, leaf, i, corners, (GArray **)lists->pdata);
        }
    }
    for (guint i = 0; i < lists->len; i++)
        g_array_sort(lists->pdata[i], compare_crossings);
    return lists;
}

static SvFrame *walk_each_ray(const SvPass *pass, const GPtrArray *lists)
{
    g_autoptr(SvWalker) walker = sv_walker_new(pass);
    SvFrame *frame = sv_frame_new(WIDTH, HEIGHT, PLANES);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const GArray *list = lists->pdata[i];
        const SvSample sample =
            sv_walker_walk(walker, i % WIDTH, i / WIDTH, (const SvWalkCrossing *)list->data, list->len);
        frame->colour[i] = sample.colour;
        frame->depth[i] = sample.depth;
    }
    return frame;
}

static void assert_like_the_walk(SvEngine *engine, const SvPass *pass, const GPtrArray *lists, int tolerance,
                                 unsigned seed)
{
    g_autoptr(SvFrame) expected = walk_each_ray(pass, lists);
    g_autoptr(SvFrame) frame = sv_frame_new(WIDTH, HEIGHT, PLANES);
    ck_assert(sv_engine_draw(engine, pass, frame, NULL));
    const int differences = sv_frames_differences(expected, frame, tolerance);
    ck_assert_msg(differences <= GRAZING_PIXELS, "%s, seed %u: %d pixels of %s differ", engine->method, seed,
                  differences, sv_style_info(pass->look.style)->name);
}

START_TEST(every_style_is_as_the_shared_walk_paints_it)
{
    const char *const *methods = sv_engine_methods(SV_ENGINE_CPU) + 1;
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        g_autoptr(SvEngine) engine =
            sv_judge_engine(SV_ENGINE_CPU, methods[(seed + seed / 3) % g_strv_length((char **)methods)]);
        g_autoptr(SvDocument) document = sv_random_document(_i, seed);
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        SvPass pass = {.scene = scene,
                       .camera = sv_camera_new(&document->viewpoint, WIDTH, HEIGHT, scene->bounds),
                       .sections = document->sections,
                       .look = document->look,
                       .scale = 1};
        g_autoptr(GPtrArray) lists = find_crossings(scene, &pass.camera);
        for (SvStyle style = 0; style < SV_STYLE_COUNT; style++) {
            pass.look.style = style;
            pass.look.show_trimmed = (seed + style) % 5 == 0;
            pass.look.tint_cuts = _i == SV_TREE_SELF_CROSSING && seed % 2;
            /* Of several flush faces, any one may lend its wires. */
            const bool ambiguous = style == SV_STYLE_WIREFRAME && (_i == SV_TREE_FLUSH || _i == SV_TREE_DEEP);
            if (sv_walk_mode(&pass) != SV_MODE_OPAQUE && !ambiguous)
                assert_like_the_walk(engine, &pass, lists,
                                     _i == SV_TREE_CURVED ? CURVED_TOLERANCE : COLOUR_TOLERANCE, seed);
        }
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("cpu layers", &tests);
    tcase_add_loop_test(tests, every_style_is_as_the_shared_walk_paints_it, 0, SV_TREE_KIND_COUNT);
    return suite;
}
