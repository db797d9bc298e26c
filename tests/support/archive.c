#include "tests/support/archive.h"

#include <string.h>
#include <zip.h>

#define MARK "== "

static void add_entry(zip_t *archive, const char *start, const char *end, bool deflate)
{
    const char *line_end = memchr(start, '\n', end - start);
    if (!line_end)
        return;
    g_autofree char *name = g_strndup(start, line_end - start);
    zip_source_t *contents = zip_source_buffer(archive, line_end + 1, end - line_end - 1, false);
    const zip_int64_t index = zip_file_add(archive, name, contents, 0);
    if (index < 0)
        zip_source_free(contents);
    else
        zip_set_file_compression(archive, index, deflate ? ZIP_CM_DEFLATE : ZIP_CM_STORE, deflate ? 6 : 0);
}

static GBytes *read_back(zip_source_t *buffer)
{
    zip_stat_t status;
    if (zip_source_stat(buffer, &status) != 0 || zip_source_open(buffer) != 0)
        return g_bytes_new(NULL, 0);
    void *data = g_malloc(status.size);
    const zip_int64_t size = zip_source_read(buffer, data, status.size);
    zip_source_close(buffer);
    return g_bytes_new_take(data, MAX(size, 0));
}

GBytes *sv_test_archive_new(const char *listing, size_t size, bool deflate)
{
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, false, NULL);
    zip_t *archive = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    zip_source_keep(buffer);

    const char *end = listing + size;
    for (const char *entry = memmem(listing, size, MARK, strlen(MARK)); entry;) {
        const char *next = memmem(entry, end - entry, "\n" MARK, strlen("\n" MARK));
        add_entry(archive, entry + strlen(MARK), next ? next : end, deflate);
        entry = next ? next + 1 : NULL;
    }
    if (zip_close(archive) != 0)
        zip_discard(archive);
    GBytes *bytes = read_back(buffer);
    zip_source_free(buffer);
    return bytes;
}
