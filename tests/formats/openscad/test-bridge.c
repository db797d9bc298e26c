/* What passes between Selvage and the `openscad` program. */
#include "base/error.h"
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>

static bool contains(const GPtrArray *strings, const char *part)
{
    for (guint i = 0; i < strings->len; i++)
        if (strstr(strings->pdata[i], part))
            return true;
    return false;
}

static const SvNode *first_leaf(const SvDocument *document)
{
    ck_assert(document && document->root->child_count > 0);
    return document->root->children[0];
}

START_TEST(definitions_and_time_go_in_and_messages_come_out)
{
    g_autofree char *library = sv_test_write_model("größe 1.scad", "function deep() = 8 * $t;");
    g_autofree char *path =
        sv_test_write_model("-a b.SCAD", "use <größe 1.scad>\nwide = 1; name = \"\";\n"
                                         "echo(name, unknown);\ncube([wide, deep(), $preview ? 9 : 1]);");
    const char *const definitions[] = {"wide=5", "name=\"$(x) 'y'\"", NULL};
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document =
        sv_load(path, &(SvLoadOptions){.definitions = definitions, .animation_time = 0.25}, report, NULL);
    ck_assert(sv_vec3_equal(first_leaf(document)->shape.size, sv_vec3(5, 2, 1)));
    ck_assert(report->uses_time);
    ck_assert(contains(report->echoes, "$(x) 'y'"));
    g_autoptr(GPtrArray) warnings = sv_load_report_list_texts(report);
    ck_assert(contains(warnings, "unknown"));
    ck_assert_uint_eq(report->dependencies->len, 2);
    ck_assert(contains(report->dependencies, library));
}
END_TEST

static const struct {
    const char *text, *definition;
    SvVec3 size;
} early_readers[] = {
    {"x = $preview ? 9 : 1; y = 8 * $t; cube([x, y, 3]);", NULL, {{1, 2, 3}}},
    {"x = $preview ? 9 : 1; y = 8 * $t; cube([x, y, 3]);", "$preview=true", {{9, 2, 3}}},
    {"x = $preview ? 9 : 1; y = 8 * $t; cube([x, y, 3]);", "$t=0.5", {{1, 4, 3}}},
    {"\xef\xbb\xbf$t = 1; y = 8 * $t; cube([1, y, 3]);", NULL, {{1, 8, 3}}},
};

START_TEST(top_level_assignments_see_the_time_and_no_preview)
{
    g_autofree char *path = sv_test_write_model("early.scad", early_readers[_i].text);
    const char *const definitions[] = {early_readers[_i].definition, NULL};
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document =
        sv_load(path, &(SvLoadOptions){.definitions = definitions, .animation_time = 0.25}, report, NULL);
    ck_assert(sv_vec3_equal(first_leaf(document)->shape.size, early_readers[_i].size));
    ck_assert_uint_eq(report->warnings->len, 0);
}
END_TEST

START_TEST(comments_and_strings_are_not_code)
{
    g_autofree char *path =
        sv_test_write_model("still.scad", "// $t\n/* use <a>\n$t */ $text = \"\\\" $t\"; cube();");
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document = sv_load(path, NULL, report, NULL);
    ck_assert(document && !report->uses_time && report->dependencies->len == 1);
}
END_TEST

static const struct {
    const char *text, *cause, *watched;
} faults[] = {
    {"include <later.scad>\ncube(;", "faulty.scad:2: syntax error", "/later.scad"},
    {"cube(10\n", "faulty.scad:1: syntax error", "/faulty.scad"},
    {"cube(); assert(false, \"too thin\");", "too thin", "/faulty.scad"},
};

START_TEST(a_fault_fails_the_load_and_leaves_files_to_watch)
{
    g_autofree char *path = sv_test_write_model("faulty.scad", faults[_i].text);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_load(path, NULL, report, &error));
    ck_assert_msg(g_str_has_prefix(error->message, path) && strstr(error->message, faults[_i].cause), "%s",
                  error->message);
    ck_assert(contains(report->dependencies, faults[_i].watched));
}
END_TEST

START_TEST(a_source_needs_openscad_only_when_that_is_named)
{
    g_autofree char *path = sv_test_write_model("plain.scad", "cube();");
    g_autofree char *search_path = g_strdup(g_getenv("PATH"));
    g_autoptr(GError) error = NULL;
    g_setenv("PATH", "/nonexistent", true);
    g_autoptr(SvDocument) document = sv_load(path, NULL, NULL, NULL);
    ck_assert_ptr_null(sv_load(path, &(SvLoadOptions){.openscad = "openscad-nightly"}, NULL, &error));
    g_setenv("PATH", search_path, true);
    ck_assert_ptr_nonnull(document);
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_UNAVAILABLE) && strstr(error->message, "nightly"));
}
END_TEST

/* Puts a program called openscad first on the path: a shell script that ends by running the real one. */
static void wrap_openscad(const char *script)
{
    g_autofree char *real = g_find_program_in_path("openscad");
    g_autofree char *text = g_strdup_printf("#!/bin/sh\n%s\nexec '%s' \"$@\"\n", script, real);
    g_autofree char *folder = sv_test_scratch_path("bin-XXXXXX");
    g_autofree char *path = g_build_filename(g_mkdtemp(folder), "openscad", NULL);
    g_autofree char *search_path = g_strconcat(folder, ":", g_getenv("PATH"), NULL);
    ck_assert(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0700, NULL));
    g_setenv("PATH", search_path, true);
}

static size_t count_runs(void)
{
    g_autofree char *path = sv_test_scratch_path("runs");
    GStatBuf status;
    return g_stat(path, &status) == 0 ? (size_t)status.st_size : 0;
}

static void write_tetrahedron(const char *name, int height)
{
    g_autoptr(GString) text = g_string_new("<amf unit='millimeter'><object id='0'><mesh><vertices>");
    for (int i = 0; i < 4; i++)
        g_string_append_printf(text,
                               "<vertex><coordinates><x>%d</x><y>%d</y><z>%d</z></coordinates></vertex>",
                               i == 1, i == 2, i == 3 ? height : 0);
    g_string_append(text, "</vertices><volume>");
    for (const char *corner = "021013123032"; *corner; corner += 3)
        g_string_append_printf(text, "<triangle><v1>%c</v1><v2>%c</v2><v3>%c</v3></triangle>", corner[0],
                               corner[1], corner[2]);
    g_string_append(text, "</volume></mesh></object></amf>");
    g_free(sv_test_write_model(name, text->str));
}

static double top_of(const SvDocument *document, size_t index)
{
    return sv_mesh_bounds(document->root->children[index]->mesh).max.z;
}

START_TEST(what_selvage_lacks_is_made_in_one_run_and_remembered)
{
    wrap_openscad("echo >>\"$SELVAGE_SCRATCH/runs\"");
    write_tetrahedron("l\"ow.amf", 2);
    write_tetrahedron("high.amf", 5);
    g_autofree char *path = sv_test_write_model(
        "parts.csg", "import(file = \"l\\\"ow.amf\", timestamp = 1); import(file = \"high.amf\");");
    g_autoptr(SvDocument) first = sv_test_load(path);
    ck_assert(top_of(first, 0) == 2 && top_of(first, 1) == 5);
    g_autoptr(SvDocument) second = sv_load(path, &(SvLoadOptions){.cache = first->cache}, NULL, NULL);
    ck_assert_uint_eq(count_runs(), 1);

    write_tetrahedron("high.amf", 7);
    g_autoptr(SvDocument) third = sv_load(path, &(SvLoadOptions){.cache = first->cache}, NULL, NULL);
    ck_assert(top_of(third, 0) == 2 && top_of(third, 1) == 7);
    ck_assert_uint_eq(count_runs(), 2);
}
END_TEST

START_TEST(a_part_that_openscad_cannot_make_is_a_fault_of_its_own)
{
    wrap_openscad("case \"$*\" in *--enable*) exit 1;; esac");
    write_tetrahedron("part.amf", 2);
    g_autofree char *path = sv_test_write_model(
        "mixed.csg",
        "roof() { square(size = [1, 1]); }\nimport(file = \"absent.amf\");\nimport(file = \"part.amf\");");
    g_autoptr(SvDocument) document = sv_test_load(path);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert(scene->leaf_count == 1 && scene->note_count == 2 && !sv_scene_check(scene, NULL));
    ck_assert(strstr(scene->notes[0].text, "mixed.csg:1: roof(): this needs"));
    ck_assert(strstr(scene->notes[1].text, "mixed.csg:2: import()") &&
              strstr(scene->notes[1].text, "absent.amf"));
}
END_TEST

static gpointer cancel_once_started(gpointer cancellable)
{
    g_autofree char *sign = sv_test_scratch_path("started");
    while (!g_file_test(sign, G_FILE_TEST_EXISTS))
        g_usleep(10000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

START_TEST(cancelling_ends_a_job_that_would_not)
{
    wrap_openscad("echo >\"$SELVAGE_SCRATCH/started\"; exec sleep 1000");
    g_autofree char *path = sv_test_write_model("slow.csg", "roof() { square(size = [1, 1]); }");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    GThread *thread = g_thread_new("cancel", cancel_once_started, cancellable);
    ck_assert_ptr_null(
        sv_load(path, &(SvLoadOptions){.progress = &(SvProgress){.cancellable = cancellable}}, NULL, &error));
    g_thread_join(thread);
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
END_TEST

/* The stand-in for a snap refuses to write anywhere but in its own folder. */
START_TEST(a_snap_is_given_a_folder_that_it_can_see)
{
    g_autofree char *home = sv_test_scratch_path("home"), *folder = sv_test_scratch_path("snap/bin");
    ck_assert_int_eq(g_mkdir_with_parents(folder, 0700), 0);
    g_autofree char *program = sv_test_write_model(
        "snap/bin/nightly",
        "#!/bin/sh\ncase $2 in \"$HOME\"/snap/nightly/common/*) exec openscad \"$@\";; esac\nexit 1\n");
    ck_assert_int_eq(g_chmod(program, 0700), 0);
    g_autofree char *path = sv_test_write_model("plain.scad", "cube();");
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HOME", home, true);
    const char *command[] = {sv_test_program(), "info", path, "--openscad", program, NULL};
    int status;
    ck_assert(g_spawn_sync(NULL, (char **)command, environment, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                           NULL, &status, NULL));
    ck_assert_int_eq(status, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("bridge", &tests);
    tcase_add_test(tests, definitions_and_time_go_in_and_messages_come_out);
    tcase_add_loop_test(tests, top_level_assignments_see_the_time_and_no_preview, 0,
                        G_N_ELEMENTS(early_readers));
    tcase_add_loop_test(tests, a_fault_fails_the_load_and_leaves_files_to_watch, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, comments_and_strings_are_not_code);
    tcase_add_test(tests, a_source_needs_openscad_only_when_that_is_named);
    tcase_add_test(tests, what_selvage_lacks_is_made_in_one_run_and_remembered);
    tcase_add_test(tests, a_part_that_openscad_cannot_make_is_a_fault_of_its_own);
    tcase_add_test(tests, cancelling_ends_a_job_that_would_not);
    tcase_add_test(tests, a_snap_is_given_a_folder_that_it_can_see);
    return suite;
}
