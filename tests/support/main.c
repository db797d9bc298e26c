#include "tests/support/suite.h"

#include <ftw.h>
#include <glib.h>
#include <stdio.h>
#include <unistd.h>

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED, int type G_GNUC_UNUSED,
                        struct FTW *place G_GNUC_UNUSED)
{
    return remove(path);
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* What other people's libraries still hold at exit. Mesa's driver is unloaded by then, and so has no name. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\n"
           "leak:libEGL_mesa\n"
           "leak:_dri.so\n"
           "leak:libLLVM\n"
           "leak:<unknown module>\n";
}

static void prepare_leak_detection(char **argv)
{
    /* GLib's own allocator would hide a leaked array, string or table, and is chosen before main(). */
    if (!g_getenv("G_SLICE")) {
        g_setenv("G_SLICE", "always-malloc", TRUE);
        execv("/proc/self/exe", argv);
    }
}

static void pass_on_suppressions(const char *scratch)
{
    g_autofree char *path = g_build_filename(scratch, "leak-suppressions", NULL);
    g_autofree char *options = g_strdup_printf("print_suppressions=0:suppressions='%s'", path);
    if (g_file_set_contents(path, __lsan_default_suppressions(), -1, NULL))
        g_setenv("LSAN_OPTIONS", options, FALSE);
}
#endif

int main(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    static const char *const homes[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                        "XDG_STATE_HOME"};

#ifdef __SANITIZE_ADDRESS__
    prepare_leak_detection(argv);
#endif
    g_autoptr(GError) error = NULL;
    g_autofree char *scratch = g_dir_make_tmp("selvage-test-XXXXXX", &error);
    g_assert_no_error(error);
    g_setenv("SELVAGE_SCRATCH", scratch, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(homes); i++) {
        g_autofree char *home = g_build_filename(scratch, homes[i], NULL);
        g_setenv(homes[i], home, TRUE);
    }
#ifdef __SANITIZE_ADDRESS__
    pass_on_suppressions(scratch);
#endif

    SRunner *runner = srunner_create(sv_test_suite());
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failed > 0;
}
