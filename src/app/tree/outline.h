/* A session's tree as a flat list of the rows that are not folded away, and its selection as theirs.
 *
 * It is a GtkSelectionModel whose items only name a node, so an edit costs one pass over the tree and no
 * widgets. "rows-changed" tells that rows which stayed may look different. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_OUTLINE (sv_outline_get_type())
G_DECLARE_FINAL_TYPE(SvOutline, sv_outline, SV, OUTLINE, GObject)

typedef struct {
    const SvNode *node, *parent;
    size_t index; /* among the parent's children */
    guint depth;
    bool expanded;
    bool subtracted; /* from the first operand of its parent, a difference */
    bool hidden;     /* itself or through an ancestor */
} SvOutlineEntry;

SvOutline *sv_outline_new(SvSession *session);
SvSession *sv_outline_get_session(SvOutline *self);

SvNodeId sv_outline_item_id(gpointer item);

/* The node's row, borrowed until the next change, or NULL when it has none. `position` may be NULL. */
const SvOutlineEntry *sv_outline_find(SvOutline *self, SvNodeId id, guint *position);

void sv_outline_set_expanded(SvOutline *self, SvNodeId id, bool expanded);

/* Expands the groups above a node. */
void sv_outline_reveal(SvOutline *self, SvNodeId id);
