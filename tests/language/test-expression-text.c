/* Rewriting an expression's text gives what arithmetic on its value does. */
#include "language/expression-text.h"
#include "language/lone-expression.h"
#include "tests/support/suite.h"

static const char *const texts[] = {
    "a",         "-a",     "a + 2",     "a - 2",          "a * -2",    "a / 2",     "b - a / 2",
    "2 * a",     "2 * -a", "2 * a + b", "2 * (a + b)",    "a ^ 2",     "-a ^ 2",    "a % 3 / 2",
    "(a) + (b)", "1e-3",   "2 * a % 4", "a > b ? 1 : -2", "max(a, b)", "[a, b][1]", "let(c = a) c / 2",
    "a / b / 2", "a - -2", "2 * a * b", "a ^ b / 2",      "-2",
};

static double value_of(const char *text)
{
    g_autofree char *whole = g_strconcat("let(a = 7, b = 3) ", text, NULL);
    g_auto(SvSetting) value = {0};
    ck_assert_msg(sv_expression_evaluate(whole, &value, NULL), "%s", text);
    return value.numbers[0];
}

START_TEST(arithmetic_on_the_text_is_that_on_the_value)
{
    const double value = value_of(texts[_i]);
    g_autofree char *twice = sv_expression_multiply(texts[_i], 2), *half = sv_expression_divide(texts[_i], 2);
    g_autofree char *more = sv_expression_add(texts[_i], 2), *less = sv_expression_add(texts[_i], -0.5);
    ck_assert_double_eq_tol(value_of(twice), 2 * value, 1e-12);
    ck_assert_double_eq_tol(value_of(half), value / 2, 1e-12);
    ck_assert_double_eq_tol(value_of(more), value + 2, 1e-12);
    ck_assert_double_eq_tol(value_of(less), value - 0.5, 1e-12);
}
END_TEST

static void assert_text(char *text, const char *expected)
{
    ck_assert_str_eq(text, expected);
    g_free(text);
}

START_TEST(opposites_undo_each_other)
{
    assert_text(sv_expression_divide("bore + 0.2", 2), "(bore + 0.2) / 2");
    assert_text(sv_expression_multiply("(bore + 0.2) / 2", 2), "bore + 0.2");
    assert_text(sv_expression_divide("2 * r", 2), "r");
    assert_text(sv_expression_add("a + 0.1", 0.2), "a + 0.3");
    assert_text(sv_expression_add("a - 5", 5), "a");
}
END_TEST

START_TEST(only_variables_are_replaced)
{
    assert_text(sv_expression_replace("x + v.x + x(x) + len(\"x \\\" x\") + xx + 2x", "x", "y"),
                "y + v.x + x(y) + len(\"x \\\" x\") + xx + 2x");
}
END_TEST

START_TEST(a_vector_is_split_where_its_items_stand_alone)
{
    g_auto(GStrv) items = sv_expression_split_vector(" [ max(a, b) , [1, 2][0], len(\"],\") ] ");
    ck_assert(g_strv_equal((const char *const *)items,
                           (const char *const[]){"max(a, b)", "[1, 2][0]", "len(\"],\")", NULL}));
    static const char *const others[] = {
        "[1, 2] + [3, 4]", "[for (i = v) i, 2]", "[1, 2,]", "[1, 2", "[]", "v"};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        ck_assert_ptr_null(sv_expression_split_vector(others[i]));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("expression text", &tests);
    tcase_add_loop_test(tests, arithmetic_on_the_text_is_that_on_the_value, 0, G_N_ELEMENTS(texts));
    tcase_add_test(tests, opposites_undo_each_other);
    tcase_add_test(tests, only_variables_are_replaced);
    tcase_add_test(tests, a_vector_is_split_where_its_items_stand_alone);
    return suite;
}
