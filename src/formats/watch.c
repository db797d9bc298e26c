#include "formats/watch.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <stdbool.h>

enum {
    QUIET_MILLISECONDS = 80 /* an editor's save is several events, with the file missing between them */
};

struct SvWatch {
    SvWatchFunc changed;
    gpointer listener;
    GHashTable *monitors; /* from a path to its GFileMonitor */
    GSource *timer;
};

static void stop_timer(SvWatch *watch)
{
    if (watch->timer)
        g_source_destroy(watch->timer);
    g_clear_pointer(&watch->timer, g_source_unref);
}

static gboolean on_quiet(gpointer data)
{
    SvWatch *watch = data;
    stop_timer(watch);
    watch->changed(watch->listener);
    return G_SOURCE_REMOVE;
}

static void restart_timer(SvWatch *watch)
{
    stop_timer(watch);
    watch->timer = g_timeout_source_new(QUIET_MILLISECONDS);
    g_source_set_callback(watch->timer, on_quiet, watch, NULL);
    g_source_attach(watch->timer, g_main_context_get_thread_default());
}

static void stop_monitor(gpointer monitor)
{
    g_file_monitor_cancel(monitor);
    g_object_unref(monitor);
}

static GHashTable *new_monitors(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, stop_monitor);
}

SvWatch *sv_watch_new(SvWatchFunc changed, gpointer listener)
{
    SvWatch *watch = g_new(SvWatch, 1);
    *watch = (SvWatch){changed, listener, new_monitors(), NULL};
    return watch;
}

void sv_watch_free(SvWatch *watch)
{
    stop_timer(watch);
    g_hash_table_unref(watch->monitors);
    g_free(watch);
}

static bool was_saved_since(const char *path, gint64 since)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return false;
    const gint64 saved = (gint64)status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000;
    return saved > since && saved <= g_get_real_time();
}

static void watch_file(SvWatch *watch, GHashTable *old_monitors, const char *path, gint64 since)
{
    gpointer old_path, monitor;
    if (g_hash_table_contains(watch->monitors, path))
        return;
    if (g_hash_table_steal_extended(old_monitors, path, &old_path, &monitor)) {
        g_hash_table_insert(watch->monitors, old_path, monitor);
        return;
    }
    g_autoptr(GFile) file = g_file_new_for_path(path);
    monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (!monitor)
        return;
    g_file_monitor_set_rate_limit(monitor, QUIET_MILLISECONDS / 2);
    g_signal_connect_swapped(monitor, "changed", G_CALLBACK(restart_timer), watch);
    g_hash_table_insert(watch->monitors, g_strdup(path), monitor);
    if (was_saved_since(path, since))
        restart_timer(watch);
}

void sv_watch_set_files(SvWatch *watch, const GPtrArray *paths, gint64 since)
{
    g_autoptr(GHashTable) old_monitors = watch->monitors;
    watch->monitors = new_monitors();
    for (guint i = 0; i < paths->len; i++) {
        watch_file(watch, old_monitors, paths->pdata[i], since);
        /* A save goes to the file behind a symbolic link, where the link's folder does not see it. */
        char *target = realpath(paths->pdata[i], NULL);
        if (target)
            watch_file(watch, old_monitors, target, since);
        free(target);
    }
}
