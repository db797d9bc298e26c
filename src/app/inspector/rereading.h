/* Reads a linked drawing again, off the UI thread, after a change of the fields that say how. */
#pragma once

#include "app/session.h"

/* Takes over `node`, a changed copy of one in the document. Once its file is read, its fields and outlines
 * are committed under the translated `label`. */
void sv_reread_drawing(SvSession *session, SvNode *node, const char *label);
