/* File names choose formats by how they end, in any case. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <string.h>

/* `suffix` includes its dot. */
static inline bool sv_path_has_suffix(const char *path, const char *suffix)
{
    const size_t length = strlen(path), tail = strlen(suffix);
    return length >= tail && g_ascii_strcasecmp(path + length - tail, suffix) == 0;
}
