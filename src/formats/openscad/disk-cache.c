#include "formats/openscad/disk-cache.h"

#include "formats/text.h"

#include <glib/gstdio.h>
#include <utime.h>

enum {
    BLOCK_BYTES = 4096 /* the least room that a file takes */
};

typedef struct {
    char *path;
    guint64 size;
    time_t used;
} Entry;

GBytes *sv_disk_cache_read(const char *folder, const char *key)
{
    g_autofree char *path = g_build_filename(folder, key, NULL);
    GBytes *bytes = sv_file_read(path, NULL);
    if (bytes)
        g_utime(path, NULL);
    return bytes;
}

void sv_disk_cache_write(const char *folder, const char *key, GBytes *bytes)
{
    g_autofree char *path = g_build_filename(folder, key, NULL);
    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes), NULL);
}

static int compare_newest_first(gconstpointer first, gconstpointer second)
{
    const Entry *a = first, *b = second;
    return (a->used < b->used) - (a->used > b->used);
}

void sv_disk_cache_trim(const char *folder, guint64 most_bytes)
{
    g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(Entry));
    for (const char *name; names && (name = g_dir_read_name(names));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        GStatBuf status;
        if (g_stat(path, &status) != 0)
            continue;
        const Entry entry = {g_steal_pointer(&path), MAX(status.st_size, BLOCK_BYTES), status.st_mtime};
        g_array_append_val(entries, entry);
    }
    g_array_sort(entries, compare_newest_first);
    guint64 kept = 0;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (kept + entry->size > most_bytes)
            g_unlink(entry->path);
        else
            kept += entry->size;
        g_free(entry->path);
    }
}
