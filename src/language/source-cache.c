#include "language/source-cache.h"

struct SvSourceCache {
    GMutex lock;
};

SvSourceCache *sv_source_cache_new(void)
{
    SvSourceCache *cache = g_atomic_rc_box_new0(SvSourceCache);
    g_mutex_init(&cache->lock);
    return cache;
}

SvSourceCache *sv_source_cache_ref(SvSourceCache *cache)
{
    return g_atomic_rc_box_acquire(cache);
}

static void clear_cache(SvSourceCache *cache)
{
    g_mutex_clear(&cache->lock);
}

void sv_source_cache_unref(SvSourceCache *cache)
{
    g_atomic_rc_box_release_full(cache, (GDestroyNotify)clear_cache);
}
