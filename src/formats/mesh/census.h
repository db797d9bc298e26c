/* Counts the records of a text file that states no counts, far faster than it could be read and in no memory.
 */
#pragma once

#include "base/progress.h"

typedef struct {
    const char *keyword; /* in lower case; NULL for a record that the format does not have */
    size_t count;        /* of the lines that start with it */
} SvTally;

/* Goes through the file until it ends or a count is above `most`. The counts are never too high. They miss
 * the first line, and all of a file in UTF-16 or with no line feeds. */
bool sv_census_take(const char *path, size_t most, SvTally *faces, SvTally *vertices,
                    const SvProgress *progress, GError **error);
