/* Remembers values by the digest of what they were made from, and forgets the least recently used.
 * A cache is counted by reference, and any number of threads may use it at once. Its values are constant, and
 * are boxes from g_atomic_rc_box_new(). */
#pragma once

#include "base/digest.h"

typedef struct SvCache SvCache;

enum {
    SV_CACHE_SPARE_BYTES = 64 << 20
};

SvCache *sv_cache_new(void);
SvCache *sv_cache_ref(SvCache *cache);
void sv_cache_unref(SvCache *cache);

/* A new reference to the value, or NULL. */
gpointer sv_cache_lookup(SvCache *cache, SvDigest key);

/* Takes a reference of its own to `value`, which `unref` will drop. A value that has the key already stays.
 */
void sv_cache_insert(SvCache *cache, SvDigest key, gconstpointer value, size_t bytes, GDestroyNotify unref);

/* Ends a round of work. The cache keeps as many bytes as its largest round has used, so that a model never
 * pushes out its own parts, and SV_CACHE_SPARE_BYTES more. */
void sv_cache_trim(SvCache *cache);

size_t sv_cache_bytes(SvCache *cache);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvCache, sv_cache_unref)
