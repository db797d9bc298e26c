#include "formats/watch.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>
#include <stdbool.h>
#include <unistd.h>

static void count(gpointer calls)
{
    ++*(int *)calls;
}

/* How many calls come within `milliseconds`; it stops at the first. */
static int wait_for_call(int *calls, guint milliseconds)
{
    int timeouts = 0;
    const guint timer = g_timeout_add_once(milliseconds, count, &timeouts);
    *calls = 0;
    while (*calls == 0 && timeouts == 0)
        g_main_context_iteration(NULL, true);
    if (timeouts == 0)
        g_source_remove(timer);
    return *calls;
}

static void write_in_place(const char *path)
{
    ck_assert(g_file_set_contents_full(path, "cube();", -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

static void watch_one(SvWatch *watch, const char *path, gint64 since)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    g_ptr_array_add(paths, (gpointer)path);
    sv_watch_set_files(watch, paths, since);
}

START_TEST(every_way_of_saving_is_noticed)
{
    g_autofree char *path = sv_test_scratch_path("watched.scad");
    g_autofree char *other = sv_test_scratch_path("watched.scad~");
    int calls;
    g_autoptr(SvWatch) watch = sv_watch_new(count, &calls);
    watch_one(watch, path, g_get_real_time());

    write_in_place(other);
    ck_assert_int_eq(wait_for_call(&calls, 300), 0);
    for (int round = 0; round < 2; round++) {
        write_in_place(path);
        ck_assert_int_eq(wait_for_call(&calls, 20000), 1);
        write_in_place(other);
        ck_assert_int_eq(g_rename(other, path), 0);
        ck_assert_int_eq(wait_for_call(&calls, 20000), 1);
    }
    ck_assert_int_eq(g_unlink(path), 0);
    ck_assert_int_eq(wait_for_call(&calls, 20000), 1);
}
END_TEST

START_TEST(a_link_is_followed_and_a_dropped_file_forgotten)
{
    g_autofree char *target = sv_test_scratch_path("target.scad");
    g_autofree char *link = sv_test_scratch_path("link.scad");
    g_autofree char *other = sv_test_scratch_path("other.scad");
    write_in_place(target);
    ck_assert_int_eq(symlink(target, link), 0);
    int calls;
    g_autoptr(SvWatch) watch = sv_watch_new(count, &calls);
    watch_one(watch, link, g_get_real_time());
    write_in_place(target);
    ck_assert_int_eq(wait_for_call(&calls, 20000), 1);

    watch_one(watch, other, g_get_real_time());
    wait_for_call(&calls, 200);
    write_in_place(target);
    ck_assert_int_eq(wait_for_call(&calls, 300), 0);
}
END_TEST

START_TEST(a_save_during_loading_is_not_missed)
{
    g_autofree char *path = sv_test_scratch_path("early.scad");
    const gint64 loading_began = g_get_real_time() - G_USEC_PER_SEC;
    write_in_place(path);
    int calls;
    g_autoptr(SvWatch) watch = sv_watch_new(count, &calls);
    watch_one(watch, path, loading_began);
    ck_assert_int_eq(wait_for_call(&calls, 20000), 1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("watch", &tests);
    tcase_add_test(tests, every_way_of_saving_is_noticed);
    tcase_add_test(tests, a_link_is_followed_and_a_dropped_file_forgotten);
    tcase_add_test(tests, a_save_during_loading_is_not_missed);
    return suite;
}
