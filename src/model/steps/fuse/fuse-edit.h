/* Puts fuses into a draft; see model/edit.h. */
#pragma once

#include "model/document.h"

typedef struct {
    SvNodeId node; /* 0 when there is nothing to fuse, or no room for a step */
    size_t index;
} SvFusePlace;

/* Fuses the nodes into one. A leaf or a fused group gets the step at `time`, and any other group once its
 * operands have come to rest. What cannot hold steps itself is first put in a union, and so are several
 * nodes. */
SvFusePlace sv_edit_fuse(SvDocument *draft, const SvNodeId *ids, size_t count, double time);
