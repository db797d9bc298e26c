/* Keeps compiled sources from one run to the next, for as long as their files stay the same. Any number of
 * threads may use one cache at once. */
#pragma once

#include <glib.h>

typedef struct SvSourceCache SvSourceCache;

SvSourceCache *sv_source_cache_new(void);
SvSourceCache *sv_source_cache_ref(SvSourceCache *cache);
void sv_source_cache_unref(SvSourceCache *cache);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSourceCache, sv_source_cache_unref)
