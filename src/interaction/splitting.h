/* Cuts nodes in two. It works on a draft, as the edits of model/edit.h do. */
#pragma once

#include "geometry/plane.h"
#include "model/document.h"

/* Puts the nodes into a new split, whose halves stand a little apart. `plane` is in the world; with NULL it
 * is level, and halfway up them. Returns the split's id, or 0 when there is nothing to split. */
SvNodeId sv_edit_split(SvDocument *draft, const SvNodeId *ids, size_t count, const SvPlane *plane,
                       double time);
