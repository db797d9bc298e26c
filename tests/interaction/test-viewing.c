/* What the viewport adds by itself: the first section, and the picture of the selection. */
#include "interaction/sectioning.h"
#include "interaction/selection-scene.h"
#include "scene/ray.h"
#include "tests/support/easel.h"
#include "tests/support/suite.h"

/* Each is cut across X. The cut must lie strictly between the two numbers. */
static const struct {
    const char *model;
    double from, to;
} cuts[] = {
    {"<difference><box size='30 20 10'/><box size='29.8 19.8 20' translate='.1 .1 .1'/></difference>", 14.99,
     15.01},
    {"<box size='10 10 10'/><box size='12 12 12' translate='50 0 0'/>", 55.99, 56.01},
    {"<box size='1 1 1'/><box size='2 2 2' translate='5000 700 900'/>", 5000, 5002},
    {"<difference><box size='30 20 10'/><box size='15 20 10'/></difference>", 20, 25},
    {"<difference><box size='30 20 10'/><box size='22 20 10' translate='2 0 0'/></difference>", 25, 29},
};

START_TEST(the_first_section_cuts_through_a_solid)
{
    g_autoptr(SvDocument) document = sv_test_parse(cuts[_i].model);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    for (int sign = -1; sign <= 1; sign += 2) {
        const SvSection section = sv_section_suggest(&document->sections, scene, sv_vec3(9 * sign, 1, 1));
        ck_assert(sv_vec3_equal(section.normal, sv_vec3(sign, 0, 0)));
        ck_assert_double_gt(sign * section.offset, cuts[_i].from);
        ck_assert_double_lt(sign * section.offset, cuts[_i].to);
    }
}
END_TEST

START_TEST(a_selected_half_space_is_a_frame_around_the_solid)
{
    g_autoptr(SvDocument) document =
        sv_test_parse("<difference><box size='30 20 10'/><half-space translate='0 0 4'/></difference>");
    const SvNode *difference = document->root->children[0];
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvScene) frame = sv_selection_scene_new(
        document, &(SvSceneParams){.only = &difference->children[1]->id, .only_count = 1}, scene);
    g_autoptr(SvCaster) caster = sv_caster_new(frame, NULL);
    SvBoundary hit;
    ck_assert(!sv_caster_pick(caster, &(SvRay){sv_vec3(15, 10, 50), sv_vec3(0, 0, -1)}, &hit));
    ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(15, 10, 3.99), sv_vec3(1, 0, 0)}, &hit));
    ck_assert(hit.point.x > 30 && hit.point.x < 35);
    ck_assert_double_eq_tol(frame->bounds.max.z, 4, 1e-4);
    ck_assert_double_lt(sv_bounds_size(frame->bounds).z, 1);

    g_autoptr(SvScene) whole =
        sv_selection_scene_new(document, &(SvSceneParams){.only = &difference->id, .only_count = 1}, scene);
    ck_assert_uint_eq(whole->leaf_count, 2);
}
END_TEST

START_TEST(the_selection_shows_on_its_own_colour)
{
    g_autoptr(SvEasel) easel =
        sv_easel_new("<look style='shaded'/><box size='30 30 2' centred='true' colour='#0000ff'/>"
                     "<camera eye='0 0 50' ortho='20'/>",
                     60, 60);
    g_autoptr(SvDocument) part = sv_test_parse("<box size='10 10 2' centred='true'/>");
    g_autoptr(SvScene) selection = sv_scene_new(part, NULL);
    easel->picture.selection = selection;
    easel->picture.selection_colour = (SvColour){0, 0, 1, 1};
    sv_easel_paint(easel);
    double reddest = 0;
    for (int x = 40; x < 50; x++)
        reddest = fmax(reddest, sv_easel_channel(easel, x, 30, 0));
    ck_assert_double_gt(reddest - sv_easel_channel(easel, 30, 30, 0), 0.6);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("viewing", &tests);
    tcase_add_loop_test(tests, the_first_section_cuts_through_a_solid, 0, G_N_ELEMENTS(cuts));
    tcase_add_test(tests, a_selected_half_space_is_a_frame_around_the_solid);
    tcase_add_test(tests, the_selection_shows_on_its_own_colour);
    return suite;
}
