#include "base/atomic-file.h"
#include "tests/support/suite.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

/* A new folder that holds one file, "part.stl", reading "old". Returns the file's path. */
static char *new_old_file(void)
{
    g_autofree char *folder = g_mkdtemp(sv_test_scratch_path("atomic-XXXXXX"));
    char *path = g_build_filename(folder, "part.stl", NULL);
    ck_assert(g_file_set_contents(path, "old", -1, NULL));
    return path;
}

static void assert_alone_with(const char *path, const char *expected)
{
    g_autofree char *text = NULL, *folder = g_path_get_dirname(path);
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    ck_assert_str_eq(text, expected);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    ck_assert_str_eq(g_dir_read_name(entries), "part.stl");
    ck_assert_ptr_null(g_dir_read_name(entries));
}

static bool write_text(const char *path, const char *text, GError **error)
{
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    fputs(text, sv_atomic_file_stream(file));
    return sv_atomic_file_commit(file, error);
}

START_TEST(replaces_and_keeps_permissions)
{
    g_autofree char *path = new_old_file();
    g_chmod(path, 0640);
    ck_assert(write_text(path, "new", NULL));
    assert_alone_with(path, "new");
    GStatBuf status;
    g_stat(path, &status);
    ck_assert_int_eq(status.st_mode & 0777, 0640);
}
END_TEST

/* Only root can give a file away. Anybody else checks that it stays theirs. */
START_TEST(keeps_the_owner)
{
    g_autofree char *path = new_old_file();
    if (geteuid() == 0)
        ck_assert(chown(path, 1234, 5678) == 0 || errno == EINVAL || errno == EPERM);
    GStatBuf before, after;
    g_stat(path, &before);
    ck_assert(write_text(path, "new", NULL));
    g_stat(path, &after);
    ck_assert(after.st_uid == before.st_uid && after.st_gid == before.st_gid);
    assert_alone_with(path, "new");
}
END_TEST

START_TEST(keeps_hard_links)
{
    static const size_t sizes[] = {0, 1, 200000};
    g_autofree char *path = new_old_file(), *other = new_old_file(), *text = g_strnfill(sizes[_i], 'x');
    ck_assert(g_unlink(other) == 0 && link(path, other) == 0);
    ck_assert(write_text(path, text, NULL));
    assert_alone_with(path, text);
    assert_alone_with(other, text);
}
END_TEST

START_TEST(abandoning_leaves_no_trace)
{
    g_autofree char *path = new_old_file();
    SvAtomicFile *file = sv_atomic_file_new(path, NULL);
    ck_assert(g_str_has_suffix(sv_atomic_file_scratch_path(file), ".stl"));
    fputs("half", sv_atomic_file_stream(file));
    sv_atomic_file_free(file);
    assert_alone_with(path, "old");
}
END_TEST

START_TEST(writes_through_a_link)
{
    g_autofree char *path = new_old_file(), *link = sv_test_scratch_path("link.stl");
    ck_assert_int_eq(symlink(path, link), 0);
    ck_assert(write_text(link, "new", NULL));
    ck_assert(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    assert_alone_with(path, "new");
}
END_TEST

/* A limit on the size of files stands in for the disk. The two lengths fail on closing and while writing. */
START_TEST(a_full_disk_keeps_the_old_file)
{
    g_autofree char *path = new_old_file(), *text = g_strnfill(_i ? 100000 : 1000, 'x');
    g_autoptr(GError) error = NULL;
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){500, usual.rlim_max});
    const bool written = write_text(path, text, &error);
    setrlimit(RLIMIT_FSIZE, &usual);

    ck_assert(!written);
    ck_assert_ptr_nonnull(strstr(error->message, "part.stl"));
    ck_assert_ptr_nonnull(strstr(error->message, g_strerror(EFBIG)));
    assert_alone_with(path, "old");
}
END_TEST

START_TEST(refuses_what_is_no_file)
{
    g_autofree char *folder = sv_test_scratch_path("."), *lost = sv_test_scratch_path("no/such.stl");
    g_autofree char *pipe_path = sv_test_scratch_path("pipe.stl");
    g_autoptr(GError) in_folder = NULL, in_lost = NULL;
    ck_assert(!write_text(folder, "x", &in_folder));
    ck_assert(g_error_matches(in_folder, G_FILE_ERROR, G_FILE_ERROR_ISDIR));
    ck_assert(!write_text(lost, "x", &in_lost));
    ck_assert(g_error_matches(in_lost, G_FILE_ERROR, G_FILE_ERROR_NOENT));
    ck_assert_int_eq(mkfifo(pipe_path, 0600), 0);
    ck_assert(!write_text(pipe_path, "x", NULL));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("atomic file", &tests);
    tcase_add_test(tests, replaces_and_keeps_permissions);
    tcase_add_test(tests, keeps_the_owner);
    tcase_add_loop_test(tests, keeps_hard_links, 0, 3);
    tcase_add_test(tests, abandoning_leaves_no_trace);
    tcase_add_test(tests, writes_through_a_link);
    tcase_add_loop_test(tests, a_full_disk_keeps_the_old_file, 0, 2);
    tcase_add_test(tests, refuses_what_is_no_file);
    return suite;
}
