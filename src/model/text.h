/* The outlines of a text node. */
#pragma once

#include "base/cache.h"
#include "base/progress.h"
#include "geometry/text/fonts.h"
#include "model/node.h"

static inline bool sv_node_has_text(const SvNode *node)
{
    return node->kind == SV_NODE_TEXT || node->kind == SV_NODE_LABEL;
}

/* A new reference to the fonts that are kept in the cache. */
SvFonts *sv_cache_get_fonts(SvCache *cache);

/* A new reference to the outlines that were saved with the words, which hold on a machine without the font;
 * or else new ones. */
SvRegion *sv_text_node_outlines(const SvNode *node, SvCache *cache, const SvProgress *progress,
                                GError **error);
