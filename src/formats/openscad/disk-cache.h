/* A folder of results, named by what they were computed from. Any thread or process may use it at any time.
 * It only ever saves time, so its failures are not errors. */
#pragma once

#include <glib.h>

/* `key` is fit to be a file's name. Returns NULL when nothing is stored under it. */
GBytes *sv_disk_cache_read(const char *folder, const char *key);
void sv_disk_cache_write(const char *folder, const char *key, GBytes *bytes);

/* Removes what was used longest ago, until the rest takes no more than `most_bytes`. */
void sv_disk_cache_trim(const char *folder, guint64 most_bytes);
