/* The table of formats, and the static files that cannot derive from it. */
#include "formats/format.h"
#include "tests/support/suite.h"

#include <string.h>

static const SvFormatSet every_kind = ~(SV_FORMAT_READ | SV_FORMAT_WRITTEN);

static char *read_source(const char *name)
{
    g_autofree char *path = sv_test_source_path(name);
    char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

START_TEST(each_suffix_finds_its_own_format_in_any_case)
{
    const SvFormatSet kinds = every_kind & ~SV_FORMAT_HEIGHT_MAP; /* which shares .png with pictures */
    for (size_t i = 0; sv_format_at(kinds, i); i++) {
        const SvFormat *format = sv_format_at(kinds, i);
        for (const char *const *suffix = format->suffixes; *suffix; suffix++) {
            g_autofree char *name = g_strconcat("a.b", *suffix, NULL), *shouted = g_ascii_strup(name, -1);
            ck_assert_ptr_eq(sv_format_find(kinds, shouted), format);
            ck_assert_ptr_null(sv_format_find(kinds & ~format->kind, name));
        }
    }
}
END_TEST

START_TEST(a_wrong_name_is_told_the_right_ones)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_nonnull(sv_format_find(SV_FORMAT_MESH | SV_FORMAT_READ, "a.off"));
    ck_assert_ptr_null(sv_format_find(SV_FORMAT_MESH | SV_FORMAT_WRITTEN, "a.off"));
    ck_assert_ptr_null(sv_format_require(SV_FORMAT_PICTURE, "a.bmp", &error));
    ck_assert_str_eq(error->message, "a.bmp: the name must end in .png, .jpg or .jpeg");
}
END_TEST

static const struct {
    const char *file;
    SvFormatSet formats;
} desktop_files[] = {
    {"ui/desktop/org.selvage.Selvage.desktop.in", SV_FORMATS_OPENED},
    {"ui/desktop/selvage.thumbnailer", SV_FORMATS_OPENED & ~SV_FORMATS_OPENSCAD},
};

START_TEST(the_desktop_is_told_what_opens)
{
    g_autofree char *text = read_source(desktop_files[_i].file);
    g_autoptr(GString) line = g_string_new("\nMimeType=");
    for (size_t i = 0; sv_format_at(desktop_files[_i].formats, i); i++)
        g_string_append_printf(line, "%s;", sv_format_at(desktop_files[_i].formats, i)->mime_type);
    ck_assert_msg(strstr(text, g_string_append_c(line, '\n')->str), "%s lacks%s", desktop_files[_i].file,
                  line->str);
}
END_TEST

/* A subtype that starts with "x-" is not registered, so no desktop knows it unless it is told. */
START_TEST(unregistered_types_are_defined)
{
    g_autofree char *text = read_source("ui/desktop/org.selvage.Selvage.mime.xml.in");
    for (size_t i = 0; sv_format_at(SV_FORMATS_OPENED, i); i++) {
        const SvFormat *format = sv_format_at(SV_FORMATS_OPENED, i);
        g_autofree char *type = g_strdup_printf("type=\"%s\"", format->mime_type);
        g_autofree char *glob = g_strdup_printf("pattern=\"*%s\"", format->suffixes[0]);
        const char *entry = strstr(text, type), *pattern = strstr(text, glob);
        ck_assert_msg(!strstr(type, "/x-") ||
                          (entry && pattern > entry && pattern < strstr(entry, "</mime-type>")),
                      "%s is not defined", type);
    }
}
END_TEST

START_TEST(the_manuals_name_every_format)
{
    static const char *const manuals[] = {"docs/selvage.1", "docs/command-line.md"};
    g_autofree char *text = read_source(manuals[_i]);
    for (size_t i = 0; sv_format_at(every_kind, i); i++) {
        const SvFormat *format = sv_format_at(every_kind, i);
        ck_assert_msg(strstr(text, format->suffixes[0]) || strstr(text, format->name), "%s lacks %s",
                      manuals[_i], format->name);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("format", &tests);
    tcase_add_test(tests, each_suffix_finds_its_own_format_in_any_case);
    tcase_add_test(tests, a_wrong_name_is_told_the_right_ones);
    tcase_add_loop_test(tests, the_desktop_is_told_what_opens, 0, G_N_ELEMENTS(desktop_files));
    tcase_add_test(tests, unregistered_types_are_defined);
    tcase_add_loop_test(tests, the_manuals_name_every_format, 0, 2);
    return suite;
}
