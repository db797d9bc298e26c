/* The edits of the tree that a user can ask for. Each acts on the session's selection, is one undo entry, and
 * selects what it made. With nothing to act on, it does nothing. */
#pragma once

#include "app/session.h"

/* A draft of the session's document, to change and commit. */
SvDocument *sv_command_draft(SvSession *session);

/* Commits a draft, and selects the nodes that it has made. While a part is isolated they join it, or they
 * would not be seen. */
void sv_command_commit_new(SvSession *session, const SvDocument *draft, const char *label,
                           const SvNodeId *ids, size_t count);

/* New nodes go after the selected node, or to the end of the document. A selected difference takes them in,
 * as cutters, and so does an empty group.
 *
 * The first takes over the reference to `node`. The others bring along the parameters that they need; the
 * children of a clipping's root are placed in the world. */
void sv_command_add(SvSession *session, SvNode *node, const char *label);
void sv_command_import(SvSession *session, const SvNode *node, const SvDocument *source);
void sv_command_paste(SvSession *session, const SvDocument *clipping);

/* To the world, from the space that a node added now is placed in. */
SvAffine sv_command_insertion_space(SvSession *session);

/* Whether what is added now lands among flat shapes. */
bool sv_command_adds_flat(SvSession *session);

void sv_command_wrap(SvSession *session, SvNodeKind kind);
void sv_command_ungroup(SvSession *session);
void sv_command_duplicate(SvSession *session);
void sv_command_delete(SvSession *session);

/* Hides the nodes, or shows them if all are hidden. */
void sv_command_toggle_hidden(SvSession *session, const SvNodeId *ids, size_t count);

/* To before the child of `parent` that is now at `index`. */
void sv_command_move(SvSession *session, SvNodeId parent, size_t index);

void sv_command_move_up(SvSession *session);
void sv_command_move_down(SvSession *session);
void sv_command_move_out(SvSession *session); /* to just after the parent */
void sv_command_move_in(SvSession *session);  /* to the end of the nearest group above, or else below */

/* These change only what is selected or shown, and are no undo entries. */
void sv_command_select_all(SvSession *session);
void sv_command_select_none(SvSession *session);
void sv_command_select_parent(SvSession *session);
void sv_command_toggle_isolation(SvSession *session);
