#include "tests/support/suite.h"

#include <ftw.h>
#include <glib.h>
#include <stdio.h>

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED, int type G_GNUC_UNUSED,
                        struct FTW *place G_GNUC_UNUSED)
{
    return remove(path);
}

int main(void)
{
    static const char *const homes[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                        "XDG_STATE_HOME"};

    g_autoptr(GError) error = NULL;
    g_autofree char *scratch = g_dir_make_tmp("selvage-test-XXXXXX", &error);
    g_assert_no_error(error);
    g_setenv("SELVAGE_SCRATCH", scratch, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(homes); i++) {
        g_autofree char *home = g_build_filename(scratch, homes[i], NULL);
        g_setenv(homes[i], home, TRUE);
    }

    SRunner *runner = srunner_create(sv_test_suite());
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failed > 0;
}
