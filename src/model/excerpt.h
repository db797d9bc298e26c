/* Some of a document's nodes as a document of their own. */
#pragma once

#include "model/document.h"

/* The union of these subtrees, where they are and even if they are hidden; with none, a copy of the document.
 * The groups above them stay, for their transforms, colours and patterns. Fails for a node within an
 * operation, such as a hull, whose result depends on the nodes that are left out. */
SvDocument *sv_document_new_excerpt(const SvDocument *document, const SvNodeId *ids, size_t count,
                                    GError **error);

/* The node by itself and in its own space, as the only child of a new document's root. */
SvDocument *sv_document_new_of_node(const SvDocument *document, const SvNode *node);
