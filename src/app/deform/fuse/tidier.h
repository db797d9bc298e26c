/* Looks, on another thread, whether gestures have left shards, as a magnet can that drags the surface along
 * itself. If so, a fuse that drops them joins the last gesture's undo entry. */
#pragma once

#include "app/session.h"

/* For a gesture that has just been committed as step `index`. The next change of the document calls the
 * search off, and the next gesture on the same node then takes it up again. */
void sv_tidy_after_gesture(SvSession *session, SvNodeId node, size_t index);
