#include "tests/support/suite.h"

#include <glib.h>

Suite *sv_test_suite_new(const char *name, TCase **tests)
{
    Suite *suite = suite_create(name);
    *tests = tcase_create(name);
    tcase_set_timeout(*tests, 300);
    suite_add_tcase(suite, *tests);
    return suite;
}

static const char *required_variable(const char *name)
{
    const char *value = g_getenv(name);
    if (!value)
        g_error("%s is not set; run the tests through `make check`", name);
    return value;
}

char *sv_test_source_path(const char *relative)
{
    return g_build_filename(required_variable("SELVAGE_SOURCE"), relative, NULL);
}

char *sv_test_scratch_path(const char *relative)
{
    return g_build_filename(required_variable("SELVAGE_SCRATCH"), relative, NULL);
}

const char *sv_test_program(void)
{
    return required_variable("SELVAGE");
}
