/* Holds the gl engine to the reference caster, with the method that seeks, one that captures every layer and
 * one that peels.
 */
#include "tests/support/judge.h"
#include "tests/support/suite.h"

static const char *const methods[] = {"seek", "list", "peel-list"};

enum {
    SEEDS = 6
};

/* One engine serves a whole test, since compiling its shaders takes longer than drawing. */
START_TEST(random_trees)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, methods[_i]);
    for (SvTreeKind kind = 0; kind < SV_TREE_KIND_COUNT; kind++)
        sv_judge_random_trees(engine, kind, SEEDS);
    sv_judge_deep_pixels(engine);
}
END_TEST

START_TEST(transparency)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, methods[_i]);
    sv_judge_transparency(engine, SEEDS - 2);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl against the reference", &tests);
    tcase_add_loop_test(tests, random_trees, 0, G_N_ELEMENTS(methods));
    tcase_add_loop_test(tests, transparency, 1, G_N_ELEMENTS(methods));
    return suite;
}
