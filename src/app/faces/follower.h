/* Keeps a session's document up to date with what only evaluation can tell: where attached nodes are, and
 * which faces and edges are gone. The picture needs none of this; handles, the tree and saving do. */
#pragma once

#include "app/session.h"

/* The work is done on another thread, after each edit, for as long as the session lasts. */
void sv_follow_faces_in(SvSession *session);
