/* Each test program is one file that defines sv_test_suite(); main() is in tests/support. */
#pragma once

#include <check.h>

Suite *sv_test_suite(void);

/* A suite with one test case, returned through `tests`, whose time limit suits a busy machine. */
Suite *sv_test_suite_new(const char *name, TCase **tests);

/* The absolute path of a file in the source tree. Free it with g_free(). */
char *sv_test_source_path(const char *relative);

/* The absolute path of a file in the program's own scratch folder, which is removed at the end. The user's
 * cache, configuration and data folders are in there too. Free it with g_free(). */
char *sv_test_scratch_path(const char *relative);

/* The selvage program that was built with the tests. */
const char *sv_test_program(void);
