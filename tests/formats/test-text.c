#include "base/limits.h"
#include "formats/rounding.h"
#include "tests/support/suite.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static SvNumber scan(const char *text)
{
    SvNumber number;
    ck_assert_msg(sv_scan_number(&text, SV_DECIMAL_POINT_OR_COMMA, &number) && !*text, "stopped at '%s'",
                  text);
    return number;
}

static char *print(const char *format, double value)
{
    return g_ascii_formatd(g_malloc(400), 400, format, value);
}

START_TEST(numbers_round_as_strtod_does)
{
    static const char *const formats[] = {"%g", "%e", "%f", "%.9g", "%.15g", "%.17g", "%.30f"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 3000; i++) {
        const double value = g_rand_double_range(random, -1, 1) * pow(10, i % 61 - 30);
        g_autofree char *text = print(formats[i % G_N_ELEMENTS(formats)], value);
        const double expected = g_ascii_strtod(text, NULL);
        ck_assert_double_eq(scan(i % 2 ? g_strdelimit(text, ".", ',') : text).value, expected);
    }
    ck_assert_double_eq(scan("+2.e1").value, 20);
    ck_assert_double_eq(scan("1e-99999999999999").value, 0);
    ck_assert_double_infinite(scan("1e99999999999999").value);
    ck_assert_int_eq(scan("00.012300").digits, 3);
    ck_assert_int_eq(scan("00.012300").last_place, -4);
}
END_TEST

START_TEST(scanning_stops_where_the_number_does)
{
    static const struct {
        const char *text;
        int length;
    } cases[] = {{"1,5", 1},  {"2e", 1}, {"3e+x", 1}, {"3.1+e2", 3},
                 {"0x10", 1}, {"-.", 0}, {"nan", 0},  {" 1", 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *cursor = cases[i].text;
        SvNumber number;
        ck_assert_int_eq(sv_scan_number(&cursor, SV_DECIMAL_POINT, &number), cases[i].length > 0);
        ck_assert_int_eq(cursor - cases[i].text, cases[i].length);
    }
}
END_TEST

START_TEST(encodings_give_the_same_text)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *marked = "\uFEFFab\r\nç\r\r𝄞\n\r";
    for (int with_mark = _i >= 3; with_mark < 2; with_mark++) {
        size_t size;
        char *data = g_convert(marked + (with_mark ? 0 : 3), -1, encodings[_i], "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
        g_autofree char *text = sv_text_decode(bytes, "a", NULL);
        ck_assert_pstr_eq(text, "ab\nç\n\n𝄞\n\n");
    }
}
END_TEST

START_TEST(binary_data_is_not_text)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static("one\ntwo\0three", 13);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_text_decode(bytes, "caf\xE9.obj", &error));
    ck_assert_str_eq(error->message, "caf\uFFFD.obj:2: there is binary data where text should be");
}
END_TEST

START_TEST(only_regular_files_within_the_limit_are_read)
{
    static const char *const causes[] = {"No such file", "directory", "not a regular file",
                                         "larger than the limit"};
    g_autofree char *path = sv_test_scratch_path(causes[_i]);
    if (_i == 1)
        ck_assert_int_eq(mkdir(path, 0700), 0);
    if (_i == 2)
        ck_assert_int_eq(mkfifo(path, 0600), 0);
    if (_i == 3)
        ck_assert(g_file_set_contents(path, "", 0, NULL) && truncate(path, SV_MAX_FILE_BYTES + 1) == 0);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_file_read(path, &error));
    ck_assert(g_str_has_prefix(error->message, path));
    ck_assert_ptr_nonnull(strstr(error->message + strlen(path), causes[_i]));
}
END_TEST

START_TEST(the_inferred_error_covers_the_rounding_closely)
{
    static const char *const formats[] = {"%g", "%e", "%f", "%.9g", "%.17g", NULL};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    SvRounding rounding = {0};
    SvVec3 worst = {0};
    for (int i = 0; i < 600; i++) {
        const int axis = i % 3;
        const double meant = g_rand_double_range(random, -7, 7) * pow(10, axis - 1);
        double read = (float)meant;
        if (formats[_i]) {
            g_autofree char *text = print(formats[_i], read);
            const SvNumber number = scan(text);
            sv_rounding_add_printed(&rounding, axis, &number);
            read = number.value;
        } else {
            sv_rounding_add_float(&rounding, axis, (float)read);
        }
        worst.at[axis] = fmax(worst.at[axis], fabs(read - meant));
    }
    for (int axis = 0; axis < 3; axis++) {
        ck_assert_double_ge(sv_rounding_error(&rounding).at[axis], worst.at[axis]);
        ck_assert_double_le(sv_rounding_error(&rounding).at[axis], 5 * worst.at[axis]);
    }
}
END_TEST

START_TEST(short_numbers_are_exact)
{
    const SvNumber tidy = scan("1.250000e+03"), rounded = scan("66.6667");
    ck_assert_double_eq(sv_number_error(&tidy, 6), 0);
    ck_assert_double_eq_tol(sv_number_error(&rounded, 6), 5e-5, 1e-15);

    SvRounding rounding = {0};
    sv_rounding_add_printed(&rounding, 0, &tidy);
    sv_rounding_add_printed(&rounding, 1, &rounded);
    sv_rounding_add_float(&rounding, 2, 1000.25F);
    ck_assert_double_eq(sv_rounding_error(&rounding).x + sv_rounding_error(&rounding).z, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("text", &tests);
    tcase_add_test(tests, numbers_round_as_strtod_does);
    tcase_add_test(tests, scanning_stops_where_the_number_does);
    tcase_add_loop_test(tests, encodings_give_the_same_text, 0, 5);
    tcase_add_test(tests, binary_data_is_not_text);
    tcase_add_loop_test(tests, only_regular_files_within_the_limit_are_read, 0, 4);
    tcase_add_loop_test(tests, the_inferred_error_covers_the_rounding_closely, 0, 6);
    tcase_add_test(tests, short_numbers_are_exact);
    return suite;
}
