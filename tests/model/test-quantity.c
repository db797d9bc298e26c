#include "model/quantity.h"
#include "tests/support/suite.h"

#include <gio/gio.h>
#include <locale.h>

static const struct {
    const char *text;
    SvQuantity quantity;
    double value;
} sums[] = {
    {" 12.5 ", SV_QUANTITY_LENGTH, 12.5},
    {"12,5", SV_QUANTITY_LENGTH, 12.5},
    {"2+3*4", SV_QUANTITY_NUMBER, 14},
    {"-(2+3)*4", SV_QUANTITY_NUMBER, -20},
    {"10-2-3", SV_QUANTITY_NUMBER, 5},
    {"12/2/3", SV_QUANTITY_NUMBER, 2},
    {"1/4in", SV_QUANTITY_LENGTH, 6.35},
    {"1in/4", SV_QUANTITY_LENGTH, 6.35},
    {"1 M + 2cm - 3mm", SV_QUANTITY_LENGTH, 1017},
    {"1e-3", SV_QUANTITY_LENGTH, 0.001},
    {"1rad", SV_QUANTITY_ANGLE, 180 / G_PI},
    {"360°/8", SV_QUANTITY_ANGLE, 45},
    {"20/3", SV_QUANTITY_COUNT, 7},
    {"50%", SV_QUANTITY_PERCENT, 50},
};

START_TEST(sums_have_their_values)
{
    double value;
    ck_assert(sv_quantity_parse(sums[_i].text, sums[_i].quantity, &value));
    ck_assert_double_eq_tol(value, sums[_i].value, 1e-12);
}
END_TEST

START_TEST(mistakes_are_refused)
{
    g_autofree char *deep = g_strnfill(100000, '(');
    const char *const mistakes[] = {"",      "x",   "1+",  "(1",  "1)",   "1 2",
                                    "1,2,3", "1/0", "nan", "inf", "5deg", deep};
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        double value = 7;
        ck_assert_msg(!sv_quantity_parse(mistakes[i], SV_QUANTITY_LENGTH, &value), "%.9s", mistakes[i]);
        ck_assert_double_eq(value, 7);
    }
}
END_TEST

START_TEST(numbers_show_no_noise)
{
    g_autofree char *sum = sv_quantity_format(0.1 + 0.2, 14);
    g_autofree char *zero = sv_quantity_format(-0.0, 6);
    ck_assert_str_eq(sum, "0.3");
    ck_assert_str_eq(zero, "0");
}
END_TEST

START_TEST(a_german_locale_shows_commas_and_reads_both_marks)
{
    g_autofree char *folder = sv_test_scratch_path("."), *locale = sv_test_scratch_path("de_DE");
    const char *const command[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", locale, NULL};
    g_autoptr(GSubprocess) compiler = g_subprocess_newv(command, G_SUBPROCESS_FLAGS_NONE, NULL);
    ck_assert(compiler && g_subprocess_wait_check(compiler, NULL, NULL));
    g_setenv("LOCPATH", folder, TRUE);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "de_DE"));

    g_autofree char *text = sv_quantity_format(2.5, 6);
    double sum;
    ck_assert_str_eq(text, "2,5");
    ck_assert_str_eq(sv_quantity_separator(), "; ");
    ck_assert(sv_quantity_parse("2,5 + 0.25", SV_QUANTITY_LENGTH, &sum) && sum == 2.75);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("quantity", &tests);
    tcase_add_loop_test(tests, sums_have_their_values, 0, G_N_ELEMENTS(sums));
    tcase_add_test(tests, mistakes_are_refused);
    tcase_add_test(tests, numbers_show_no_noise);
    tcase_add_test(tests, a_german_locale_shows_commas_and_reads_both_marks);
    return suite;
}
