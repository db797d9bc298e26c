/* Where a node's own space is in the scene. The tree alone cannot say within a resize, whose scale depends on
 * the solids in it. That is recalled from the cache, or else computed, which blocks. */
#pragma once

#include "model/document.h"

/* From the space of a group's children to its own. Under a pattern it leads to the first copy. */
SvAffine sv_document_inner_transform(const SvDocument *document, const SvNode *group, double time);

/* As sv_tree_world_transform(), but through resizes too. */
SvAffine sv_document_world_transform(const SvDocument *document, SvNodeId id, double time);
