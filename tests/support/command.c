#include "tests/support/command.h"

#include "tests/support/suite.h"

#include <png.h>

static GSubprocess *spawn(const char *program, const char *arguments, GSpawnChildSetupFunc setup)
{
    g_autofree char *quoted = g_shell_quote(program), *line = g_strjoin(" ", quoted, arguments, NULL);
    g_auto(GStrv) words = NULL;
    ck_assert(g_shell_parse_argv(line, NULL, &words, NULL));

    g_autofree char *folder = sv_test_scratch_path(".");
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_set_cwd(launcher, folder);
    g_subprocess_launcher_set_child_setup(launcher, setup, NULL, NULL);
    g_subprocess_launcher_setenv(launcher, "LC_ALL", "C", TRUE);
    g_subprocess_launcher_unsetenv(launcher, "DISPLAY");
    g_subprocess_launcher_unsetenv(launcher, "WAYLAND_DISPLAY");

    g_autoptr(GError) error = NULL;
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, &error);
    ck_assert_msg(process, "%s", error->message);
    return process;
}

GSubprocess *sv_command_start(const char *arguments, GSpawnChildSetupFunc setup)
{
    return spawn(sv_test_program(), arguments, setup);
}

SvOutcome *sv_command_finish(GSubprocess *process, int status)
{
    SvOutcome *outcome = g_new0(SvOutcome, 1);
    ck_assert(g_subprocess_communicate_utf8(process, NULL, NULL, &outcome->output, &outcome->messages, NULL));
    ck_assert_msg(g_subprocess_get_if_exited(process), "it was killed: %.1500s", outcome->messages);

    /* A sanitizer's report ends the program with 1, as an ordinary failure does. */
    outcome->status = g_subprocess_get_exit_status(process);
    ck_assert_msg(outcome->status == status && !strstr(outcome->messages, "Sanitizer") &&
                      !strstr(outcome->messages, "runtime error") && !strstr(outcome->messages, "CRITICAL"),
                  "status %d, where %d was due: %.1500s", outcome->status, status, outcome->messages);
    return outcome;
}

SvOutcome *sv_command_run(int status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);
    g_autoptr(GSubprocess) process = sv_command_start(arguments, NULL);
    return sv_command_finish(process, status);
}

void sv_outcome_free(SvOutcome *outcome)
{
    g_free(outcome->output);
    g_free(outcome->messages);
    g_free(outcome);
}

void sv_scratch_write(const char *name, const char *text)
{
    g_autofree char *path = sv_test_scratch_path(name), *folder = g_path_get_dirname(path);
    ck_assert_int_eq(g_mkdir_with_parents(folder, 0700), 0);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

GBytes *sv_scratch_read(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    char *contents;
    gsize size;
    ck_assert_msg(g_file_get_contents(path, &contents, &size, NULL), "%s cannot be read", name);
    return g_bytes_new_take(contents, size);
}

bool sv_scratch_same(const char *first, const char *second)
{
    g_autoptr(GBytes) a = sv_scratch_read(first), b = sv_scratch_read(second);
    return g_bytes_equal(a, b);
}

bool sv_scratch_has(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

char *sv_scratch_list(const char *folder)
{
    g_autofree char *path = sv_test_scratch_path(folder);
    g_autoptr(GDir) entries = g_dir_open(path, 0, NULL);
    GList *names = NULL;
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        names = g_list_insert_sorted(names, g_strdup(name), (GCompareFunc)strcmp);

    GString *text = g_string_new(NULL);
    for (const GList *name = names; name; name = name->next)
        g_string_append_printf(text, "%s ", (const char *)name->data);
    g_list_free_full(names, g_free);
    return g_string_free(text, FALSE);
}

void sv_scratch_wait_for_entries(const char *folder, unsigned count)
{
    for (;; g_usleep(10000)) {
        g_autofree char *names = sv_scratch_list(folder);
        g_auto(GStrv) parts = g_strsplit(names, " ", -1);
        if (g_strv_length(parts) > count)
            return;
    }
}

SvTestImage *sv_scratch_read_png(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    png_image png = {.version = PNG_IMAGE_VERSION};
    ck_assert_msg(png_image_begin_read_from_file(&png, path), "%s: %s", name, png.message);
    png.format = PNG_FORMAT_RGBA;
    SvTestImage *image = g_new(SvTestImage, 1);
    *image = (SvTestImage){(int)png.width, (int)png.height, g_malloc_n((size_t)png.width * png.height, 4)};
    ck_assert_msg(png_image_finish_read(&png, NULL, image->pixels, 0, NULL), "%s: %s", name, png.message);
    return image;
}

void sv_test_image_free(SvTestImage *image)
{
    g_free(image->pixels);
    g_free(image);
}

uint32_t sv_test_image_at(const SvTestImage *image, int x, int y)
{
    const uint8_t *pixel = image->pixels[(size_t)y * image->width + x];
    return (uint32_t)pixel[0] << 24 | pixel[1] << 16 | pixel[2] << 8 | pixel[3];
}

char *sv_scratch_probe(const char *name)
{
    return sv_scratch_probe_entries(name, "codec_name,width,height,nb_read_frames");
}

char *sv_scratch_probe_entries(const char *name, const char *entries)
{
    g_autofree char *quoted = g_shell_quote(name);
    g_autofree char *arguments = g_strdup_printf(
        "-v error -count_frames -show_entries stream=%s -of csv=p=0 file:%s", entries, quoted);
    g_autoptr(GSubprocess) process = spawn("ffprobe", arguments, NULL);
    g_autoptr(SvOutcome) outcome = sv_command_finish(process, 0);
    return g_strstrip(g_steal_pointer(&outcome->output));
}
