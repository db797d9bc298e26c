#include "formats/mesh/census.h"

#include "formats/text.h"

#include <string.h>

enum {
    BLOCK_BYTES = 1 << 20,
    OVERLAP_BYTES = 64, /* how far past a line feed its keyword is looked for */
};

static inline void tally_word(SvTally *tally, const char *word, const char *end)
{
    const char *letter = tally->keyword;
    for (; letter && *letter && word < end && (*word | ('a' - 'A')) == *letter; letter++)
        word++;
    tally->count += letter && !*letter && word < end && (*word == ' ' || *word == '\t');
}

/* Counts the lines that follow a line feed within the block's own bytes. */
static void tally_block(GBytes *block, SvTally *faces, SvTally *vertices)
{
    size_t size;
    const char *at = g_bytes_get_data(block, &size);
    const char *const end = at + size, *const own_end = at + MIN(size, BLOCK_BYTES);
    while (at < own_end && (at = memchr(at, '\n', own_end - at))) {
        for (at++; at < end && (*at == ' ' || *at == '\t');)
            at++;
        tally_word(faces, at, end);
        tally_word(vertices, at, end);
    }
}

bool sv_census_take(const char *path, size_t most, SvTally *faces, SvTally *vertices,
                    const SvProgress *progress, GError **error)
{
    for (size_t offset = 0, size = 1; offset < size && MAX(faces->count, vertices->count) <= most;
         offset += BLOCK_BYTES) {
        g_autoptr(GBytes) block = sv_file_read_part(path, offset, BLOCK_BYTES + OVERLAP_BYTES, &size, error);
        if (!block || !sv_progress_update(progress, 0, error))
            return false;
        tally_block(block, faces, vertices);
    }
    return true;
}
