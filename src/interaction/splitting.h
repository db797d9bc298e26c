/* Cuts nodes in two, and drags the plane and the upper half. Edits work on a draft, as those of model/edit.h
 * do. */
#pragma once

#include "geometry/plane.h"
#include "interaction/handles.h"

/* Puts the nodes into a new split, whose halves stand a little apart. `plane` is in the world; with NULL it
 * is level, and halfway up them. Returns the split's id, or 0 when there is nothing to split. */
SvNodeId sv_edit_split(SvDocument *draft, const SvNodeId *ids, size_t count, const SvPlane *plane,
                       double time);

enum {
    SV_SPLIT_PLANE_AXIS = -1 /* the `axis` of the arrow that moves the plane */
};

/* The arrows of a split that `scene` shows: one on the edge of its plane, and three on its upper half. */
typedef struct {
    SvHandle arrows[4];
    size_t count; /* those that cannot be dragged from the camera are left out */
    SvVec3 corners[4];
} SvSplitHandles;

SvSplitHandles sv_split_handles(const SvDocument *document, SvNodeId id, double time, const SvScene *scene,
                                const SvCamera *camera);

/* Slides what one of those arrows stands for, by a length in the world. */
void sv_edit_drag_split(SvDocument *draft, SvNodeId id, double time, const SvHandle *arrow, double distance);
