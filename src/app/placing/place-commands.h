/* The commands that place solids. Each is one undo entry, and says why when it does nothing. */
#pragma once

#include "app/viewport/viewport.h"
#include "interaction/placing/arranging.h"

/* Borrowed until the session changes. */
SvSelection sv_selection_of(SvSession *session);

/* These three measure the solids in a thread, and commit when that is done. */
void sv_command_align(SvSession *session, const SvAlignment alignments[3]);
void sv_command_drop(SvSession *session);
void sv_command_lay_flat(SvSession *session, SvNodeId leaf, SvVec3 normal);

/* Adds a new leaf on the face that the user points at in the viewport, or else where it can be seen. Takes
 * over the reference to `leaf`. */
void sv_command_land(SvViewport *viewport, SvNode *leaf, const char *label);
