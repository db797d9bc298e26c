#include "base/cache.h"

typedef struct {
    SvDigest key; /* first, so that an entry is its own key */
    gpointer value;
    GDestroyNotify unref;
    size_t bytes;
    uint64_t round; /* in which it was last used */
    GList link;
} Entry;

struct SvCache {
    GMutex lock;
    GHashTable *entries;
    GQueue by_use; /* the latest first */
    uint64_t round;
    size_t bytes, round_bytes, largest_round_bytes;
};

static void free_entry(gpointer data)
{
    Entry *entry = data;
    entry->unref(entry->value);
    g_free(entry);
}

SvCache *sv_cache_new(void)
{
    SvCache *cache = g_atomic_rc_box_new0(SvCache);
    g_mutex_init(&cache->lock);
    cache->entries = g_hash_table_new_full(sv_digest_hash, sv_digest_equal, free_entry, NULL);
    cache->round = 1;
    return cache;
}

SvCache *sv_cache_ref(SvCache *cache)
{
    return g_atomic_rc_box_acquire(cache);
}

static void clear_cache(gpointer data)
{
    SvCache *cache = data;
    g_hash_table_unref(cache->entries);
    g_mutex_clear(&cache->lock);
}

void sv_cache_unref(SvCache *cache)
{
    g_atomic_rc_box_release_full(cache, clear_cache);
}

static void mark_used(SvCache *cache, Entry *entry)
{
    g_queue_push_head_link(&cache->by_use, &entry->link);
    if (entry->round != cache->round)
        cache->round_bytes += entry->bytes;
    entry->round = cache->round;
}

gpointer sv_cache_lookup(SvCache *cache, SvDigest key)
{
    g_mutex_lock(&cache->lock);
    Entry *entry = g_hash_table_lookup(cache->entries, &key);
    gpointer value = NULL;
    if (entry) {
        g_queue_unlink(&cache->by_use, &entry->link);
        mark_used(cache, entry);
        value = g_atomic_rc_box_acquire(entry->value);
    }
    g_mutex_unlock(&cache->lock);
    return value;
}

void sv_cache_insert(SvCache *cache, SvDigest key, gconstpointer value, size_t bytes, GDestroyNotify unref)
{
    g_mutex_lock(&cache->lock);
    if (!g_hash_table_contains(cache->entries, &key)) {
        Entry *entry = g_new(Entry, 1);
        *entry = (Entry){key, g_atomic_rc_box_acquire((gpointer)value), unref, bytes + sizeof *entry,
                         .link.data = entry};
        g_hash_table_add(cache->entries, entry);
        cache->bytes += entry->bytes;
        mark_used(cache, entry);
    }
    g_mutex_unlock(&cache->lock);
}

void sv_cache_trim(SvCache *cache)
{
    g_mutex_lock(&cache->lock);
    cache->largest_round_bytes = MAX(cache->largest_round_bytes, cache->round_bytes);
    cache->round_bytes = 0;
    cache->round++;
    while (cache->bytes > cache->largest_round_bytes + SV_CACHE_SPARE_BYTES) {
        Entry *oldest = g_queue_pop_tail_link(&cache->by_use)->data;
        cache->bytes -= oldest->bytes;
        g_hash_table_remove(cache->entries, oldest);
    }
    g_mutex_unlock(&cache->lock);
}

size_t sv_cache_bytes(SvCache *cache)
{
    g_mutex_lock(&cache->lock);
    const size_t bytes = cache->bytes;
    g_mutex_unlock(&cache->lock);
    return bytes;
}
