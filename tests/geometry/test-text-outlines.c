#include "base/error.h"
#include "geometry/text/text.h"
#include "tests/support/openscad.h"
#include "tests/support/regions.h"
#include "tests/support/suite.h"

#define PLAIN .size = 10, .spacing = 1, .fineness = {0, 12, 2}

static const struct {
    const char *source;
    SvText text;
} texts[] = {
    {"text(\"AV fig\");", {"AV fig", PLAIN}},
    {"text(\"og\", 33, halign = \"center\", valign = \"center\", spacing = 0.5, $fn = 40);",
     {"og", .size = 33, .spacing = 0.5, .halign = "center", .valign = "center", .fineness = {40, 12, 2}}},
    {"text(\"Å y \", font = \"Liberation Serif:style=Bold Italic\", halign = \"right\", valign = \"top\");",
     {"Å y ", "Liberation Serif:style=Bold Italic", PLAIN, .halign = "right", .valign = "top"}},
    {"text(\"Wig\", direction = \"ttb\", halign = \"center\", valign = \"bottom\");",
     {"Wig", PLAIN, .direction = "ttb", .halign = "center", .valign = "bottom"}},
    {"text(\"سلام 12\", font = \"DejaVu Sans\", language = \"ar\");",
     {"سلام 12", "DejaVu Sans", PLAIN, .language = "ar"}},
    {"text(\"R8\\n中\", font = \"No Such Font\", direction = \"rtl\", script = \"latin\");",
     {"R8\n中", "No Such Font", PLAIN, .direction = "rtl", .script = "latin"}},
};

START_TEST(outlines_are_openscads)
{
    g_autoptr(SvFonts) fonts = sv_fonts_new();
    g_autoptr(SvRegion) region = sv_region_new_text(fonts, &texts[_i].text, NULL, NULL);
    sv_test_assert_openscad_outline(texts[_i].source, region, 2e-4);
}
END_TEST

/* Liberation Sans has 2048 units to the em. An H advances by 1479, and the font rises by 1854 and falls by
 * 434. */
START_TEST(metrics_follow_the_font)
{
    const double unit = 10 / 0.72 / 2048;
    g_autoptr(SvFonts) fonts = sv_fonts_new();
    SvTextMetrics metrics;
    SvFontMetrics font;
    ck_assert(
        sv_text_measure(fonts, &(SvText){"HH", PLAIN, .halign = "right", .valign = "top"}, &metrics, NULL));
    ck_assert(sv_text_measure_font(fonts, &(SvText){PLAIN}, &font, NULL));
    ck_assert_double_eq_tol(metrics.advance.x, 2 * 1479 * unit, 1e-3);
    ck_assert_double_eq(metrics.offset.x, -metrics.advance.x);
    ck_assert_double_eq_tol(metrics.position.y + metrics.size.y, 0, 1e-9);
    ck_assert_double_eq_tol(font.nominal_ascent, 1854 * unit, 1e-3);
    ck_assert_double_eq_tol(font.nominal_descent, -434 * unit, 1e-3);
    ck_assert_str_eq(font.family, "Liberation Sans");

    g_autoptr(SvRegion) letter = sv_region_new_text(fonts, &(SvText){"H", PLAIN}, NULL, NULL);
    ck_assert(sv_text_measure(fonts, &(SvText){"H", PLAIN}, &metrics, NULL));
    ck_assert_double_eq_tol(metrics.position.x, sv_region_bounds(letter).min.x, 0.01);
    ck_assert_double_eq_tol(metrics.ascent, sv_region_bounds(letter).max.y, 0.01);
}
END_TEST

/* An installed font under a family name that none has, in both of the encodings that names come in. */
static char *write_renamed_font(void)
{
    g_autofree char *installed = NULL, *bytes = NULL;
    size_t size;
    ck_assert(
        g_spawn_command_line_sync("fc-match -f %{file} 'Liberation Mono'", &installed, NULL, NULL, NULL));
    ck_assert(g_file_get_contents(installed, &bytes, &size, NULL));
    for (size_t i = 0; i + 8 < size; i++)
        if (memcmp(bytes + i, "Libe", 4) == 0 || memcmp(bytes + i, "L\0i\0b\0e", 7) == 0)
            bytes[i] = 'Z';
    char *path = sv_test_scratch_path("renamed.ttf");
    ck_assert(g_file_set_contents(path, bytes, (gssize)size, NULL));
    return path;
}

START_TEST(a_font_file_serves_only_the_text_that_brings_it)
{
    g_autoptr(SvFonts) fonts = sv_fonts_new();
    g_autofree char *path = write_renamed_font();
    SvFontMetrics with, without;
    ck_assert(sv_text_measure_font(
        fonts, &(SvText){"", "Ziberation Mono", (const char *[]){path, NULL}, PLAIN}, &with, NULL));
    ck_assert(sv_text_measure_font(fonts, &(SvText){"", "Ziberation Mono", PLAIN}, &without, NULL));
    ck_assert_str_eq(with.family, "Ziberation Mono");
    ck_assert_str_ne(without.family, "Ziberation Mono");
}
END_TEST

START_TEST(faults_are_errors)
{
    g_autoptr(SvFonts) fonts = sv_fonts_new();
    g_autofree char *path = sv_test_write_model("broken.ttf", "no font");
    g_autofree char *long_words = g_strnfill(SV_MAX_TEXT_BYTES + 1, 'a');
    const SvText faults[] = {{"a", NULL, (const char *[]){path, NULL}, PLAIN},
                             {"a", "Sans:size=x", PLAIN},
                             {long_words, PLAIN},
                             {"a", .size = 1, .spacing = 1, .fineness = {1e12, 12, 2}},
                             {"a", .size = NAN, .spacing = 1}};
    static const char *const causes[] = {"broken.ttf", "Sans:size=x", "longer", "corners", "coordinate"};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GError) error = NULL;
        ck_assert(!sv_region_new_text(fonts, &faults[i], NULL, &error));
        ck_assert_msg(strstr(error->message, causes[i]), "%s", error->message);
    }
}
END_TEST

static double area_of(SvFonts *fonts, size_t index)
{
    g_autoptr(SvRegion) region =
        sv_region_new_text(fonts, &texts[index % G_N_ELEMENTS(texts)].text, NULL, NULL);
    return sv_region_area(region);
}

static gpointer sum_areas(gpointer fonts)
{
    double sum = 0;
    for (size_t i = 0; i < 60; i++)
        sum += area_of(fonts, i);
    return g_memdup2(&sum, sizeof sum);
}

START_TEST(threads_share_fonts)
{
    g_autoptr(SvFonts) shared = sv_fonts_new();
    g_autoptr(SvFonts) own = sv_fonts_new();
    GThread *threads[4];
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("text", sum_areas, shared);
    g_autofree double *expected = sum_areas(own);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_autofree double *sum = g_thread_join(threads[i]);
        ck_assert_double_eq(*sum, *expected);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("text outlines", &tests);
    tcase_add_loop_test(tests, outlines_are_openscads, 0, G_N_ELEMENTS(texts));
    tcase_add_test(tests, metrics_follow_the_font);
    tcase_add_test(tests, a_font_file_serves_only_the_text_that_brings_it);
    tcase_add_test(tests, faults_are_errors);
    tcase_add_test(tests, threads_share_fonts);
    return suite;
}
