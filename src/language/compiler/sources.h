/* One run's use of a source cache: it finds files as OpenSCAD does, and compiles those that have changed. */
#pragma once

#include "language/compiler/unit.h"
#include "language/host.h"
#include "language/source-cache.h"

typedef struct SvSources SvSources;

/* It has the cache to itself until it is closed. */
SvSources *sv_sources_open(SvSourceCache *cache, SvHost *host);
void sv_sources_close(SvSources *sources);

/* They last as long as the cache. */
SvSymbols *sv_sources_symbols(SvSources *sources);

/* The absolute path of what `include <name>` or `use <name>` means in a file: beside it, or in one of the
 * library folders. Borrowed; NULL when there is none. */
const char *sv_sources_find(SvSources *sources, const char *name, const char *from_path);

/* Each returns a new reference. `definitions` may be NULL, and the model's path too. A library that cannot be
 * read gives NULL. */
SvUnit *sv_sources_compile_text(SvSources *sources, const char *text, const char *path,
                                SvTokens *definitions);
SvUnit *sv_sources_compile_library(SvSources *sources, const char *path, SvTokens *definitions);

/* Of the first file that was found but could not be read; NULL when there was none. */
const GError *sv_sources_error(const SvSources *sources);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSources, sv_sources_close)
