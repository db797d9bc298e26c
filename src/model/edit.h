/* Changes to a document's tree.
 *
 * Each works on a draft, which is a document from sv_document_copy() that is not yet shared, and copies only
 * the nodes on the way down to what changes. Unknown ids are ignored. A node that changes its parent keeps
 * its place in the world, as that is at `time`. */
#pragma once

#include "model/document.h"

/* The node, free to be changed until the draft's next edit; NULL when there is none. */
SvNode *sv_edit_node(SvDocument *draft, SvNodeId id);

/* The same for many nodes (SvNode *) in one pass, in the order of the tree. */
GPtrArray *sv_edit_nodes(SvDocument *draft, const SvNodeId *ids, size_t count);

/* Both take over the reference to `node`. An index past the end appends. */
void sv_edit_replace(SvDocument *draft, SvNodeId id, SvNode *node);
void sv_edit_insert(SvDocument *draft, SvNodeId parent, size_t index, SvNode *node);

/* Inserts the children of `holder`, which are placed in the world, with fresh ids. Returns those ids. */
GArray *sv_edit_paste(SvDocument *draft, SvNodeId parent, size_t index, const SvNode *holder, double time);

/* A new union of the nodes, placed in the world: what sv_edit_paste() takes. */
SvNode *sv_edit_copy(const SvDocument *document, const SvNodeId *ids, size_t count, double time);

void sv_edit_remove(SvDocument *draft, const SvNodeId *ids, size_t count);

/* Puts a copy after each node. Returns the ids of the copies. */
GArray *sv_edit_duplicate(SvDocument *draft, const SvNodeId *ids, size_t count);

/* Moves the nodes, in the order given, to before the child that is now at `index`. Returns false, and changes
 * nothing, when `parent` is a leaf or lies in one of them. */
bool sv_edit_move(SvDocument *draft, const SvNodeId *ids, size_t count, SvNodeId parent, size_t index,
                  double time);

/* Puts the nodes, in the order given, into a new group where the first of them was. Returns the group's id,
 * or 0 when there is nothing to wrap. */
SvNodeId sv_edit_wrap(SvDocument *draft, const SvNodeId *ids, size_t count, SvNodeKind kind, double time);

/* Replaces a group by its children, which inherit its transform, colour and visibility; an array or a mirror
 * leaves all its copies, and a split the whole. Returns the ids of what took its place. */
GArray *sv_edit_ungroup(SvDocument *draft, SvNodeId id, double time);

/* Replaces the whole tree by a newer state of it. Nodes take the ids of those of the same kind in the same
 * place, so that what was selected still is; derived ids do that already, and stay. */
void sv_edit_renew(SvDocument *draft, const SvNode *root);
