/* Holds every method of the cpu engine that this processor can run to the reference caster. */
#include "tests/support/judge.h"
#include "tests/support/suite.h"

/* Twelve seeds pair every kind of camera with every kind of section. */
enum {
    SEEDS = 12
};

/* The first method, "auto", is one of the others. */
static SvEngine *new_engine(int index)
{
    return sv_judge_engine(SV_ENGINE_CPU, sv_engine_methods(SV_ENGINE_CPU)[1 + index]);
}

START_TEST(random_trees)
{
    g_autoptr(SvEngine) engine = new_engine(_i / SV_TREE_KIND_COUNT);
    sv_judge_random_trees(engine, _i % SV_TREE_KIND_COUNT, SEEDS);
}
END_TEST

START_TEST(transparency)
{
    g_autoptr(SvEngine) engine = new_engine(_i);
    sv_judge_transparency(engine, SEEDS / 2);
}
END_TEST

START_TEST(xray_with_shuffled_operands)
{
    g_autoptr(SvEngine) engine = new_engine(_i / 2);
    sv_judge_xray(engine, _i % 2 ? SV_TREE_DEEP : SV_TREE_FLUSH, SEEDS / 2);
}
END_TEST

START_TEST(deep_pixels)
{
    g_autoptr(SvEngine) engine = new_engine(_i);
    sv_judge_deep_pixels(engine);
}
END_TEST

Suite *sv_test_suite(void)
{
    const int methods = (int)g_strv_length((char **)sv_engine_methods(SV_ENGINE_CPU)) - 1;
    TCase *tests;
    Suite *suite = sv_test_suite_new("cpu against the reference", &tests);
    tcase_add_loop_test(tests, random_trees, 0, methods * SV_TREE_KIND_COUNT);
    tcase_add_loop_test(tests, transparency, 0, methods);
    tcase_add_loop_test(tests, xray_with_shuffled_operands, 0, 2 * methods);
    tcase_add_loop_test(tests, deep_pixels, 0, methods);
    return suite;
}
