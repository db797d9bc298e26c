#include "app/documents/file-tracker.h"

#include "model/steps/step.h"

#include <gio/gio.h>

/* A stamp is text that changes whenever a file does, and is NULL for a file that cannot be read. */
struct SvFileTracker {
    SvWatchFunc changed;
    gpointer listener;
    SvWatch *watch;
    char *stamp;         /* of what the session holds */
    char *reading_stamp; /* from when the latest reading began */
    gint64 reading_start;
};

static char *read_stamp(const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    g_autoptr(GFileInfo) info =
        file ? g_file_query_info(file, G_FILE_ATTRIBUTE_ETAG_VALUE, G_FILE_QUERY_INFO_NONE, NULL, NULL)
             : NULL;
    return info ? g_strdup(g_file_info_get_etag(info)) : NULL;
}

SvFileTracker *sv_file_tracker_new(SvWatchFunc changed, gpointer listener)
{
    SvFileTracker *tracker = g_new(SvFileTracker, 1);
    *tracker =
        (SvFileTracker){.changed = changed, .listener = listener, .watch = sv_watch_new(changed, listener)};
    return tracker;
}

void sv_file_tracker_free(SvFileTracker *tracker)
{
    sv_watch_free(tracker->watch);
    g_free(tracker->stamp);
    g_free(tracker->reading_stamp);
    g_free(tracker);
}

void sv_file_tracker_begin_reading(SvFileTracker *tracker, const char *path)
{
    tracker->reading_start = g_get_real_time();
    g_free(tracker->reading_stamp);
    tracker->reading_stamp = read_stamp(path);
}

void sv_file_tracker_end_reading(SvFileTracker *tracker, const char *path, const GPtrArray *dependencies,
                                 bool taken)
{
    if (taken) {
        g_free(tracker->stamp);
        tracker->stamp = g_strdup(tracker->reading_stamp);
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    if (path)
        g_ptr_array_add(paths, (gpointer)path);
    if (path && dependencies)
        g_ptr_array_extend(paths, (GPtrArray *)dependencies, NULL, NULL);
    sv_watch_set_files(tracker->watch, paths, tracker->reading_start);
}

static void add_links(const SvNode *node, GPtrArray *paths)
{
    if (node->source)
        g_ptr_array_add(paths, node->source);
    for (size_t i = 0; i < sv_steps_count(node->steps); i++)
        if (sv_steps_get(node->steps, i)->source)
            g_ptr_array_add(paths, sv_steps_get(node->steps, i)->source);
    for (size_t i = 0; i < node->child_count; i++)
        add_links(node->children[i], paths);
}

void sv_file_tracker_note_saved(SvFileTracker *tracker, const char *path, const SvDocument *document)
{
    /* A new watch knows nothing of the events that the save itself caused. */
    sv_watch_free(tracker->watch);
    tracker->watch = sv_watch_new(tracker->changed, tracker->listener);

    g_autoptr(GPtrArray) links = g_ptr_array_new();
    add_links(document->root, links);
    sv_file_tracker_begin_reading(tracker, path);
    sv_file_tracker_end_reading(tracker, path, links, true);
}

bool sv_file_tracker_has_changed(const SvFileTracker *tracker, const char *path)
{
    g_autofree char *stamp = read_stamp(path);
    return stamp && g_strcmp0(stamp, tracker->stamp) != 0;
}
