/* What holds a node on a flat face.
 *
 * The placement of an attached node is measured in a frame on the face: Z points out of the material, and X
 * and Y start at an edge of the face or at its centre. So its position takes expressions and keyframes like
 * any other. The node keeps the frame as it last was, and evaluation/attachments.h brings it up to date. */
#pragma once

#include "model/faces/face-name.h"

/* Where on the face one of the frame's axes starts. */
typedef enum {
    SV_ANCHOR_CENTRE,
    SV_ANCHOR_LOW,
    SV_ANCHOR_HIGH,
    SV_ANCHOR_COUNT,
} SvAnchor;

typedef enum {
    SV_ATTACHMENT_HELD,
    SV_ATTACHMENT_LOST,     /* the face is gone, and the frame stays where it last was */
    SV_ATTACHMENT_CIRCULAR, /* the same, because the face depends on where the node is */
} SvAttachmentState;

struct SvAttachment {
    SvFaceName face;
    SvAnchor anchors[2];
    bool anchors_chosen; /* by the user. Otherwise moving the node by hand takes the nearest */
    SvAffine frame;      /* into the parent's space; it neither stretches nor mirrors */

    /* These are not saved. */
    SvAttachmentState state;
    SvVec2 marks[SV_ANCHOR_COUNT]; /* where each anchor is in the frame, and so the face's extent */
};

/* All of these change a node that is not yet shared. This one copies `attachment`, which may be NULL. */
void sv_node_set_attachment(SvNode *node, const SvAttachment *attachment);

/* Frees the node from its face, and leaves it where it is. References are as for sv_node_carry(). */
SvNode *sv_node_detach(SvNode *node);

/* Takes the frame along into the space of another parent, so that the node stays where it is. */
void sv_node_carry_frame(SvNode *node, const SvAffine *outer);

/* Measures from other anchors, and leaves the node where it is. */
void sv_node_set_anchors(SvNode *node, const SvAnchor anchors[2]);

/* The same with those nearest to the node, unless the user chose them or the position has keyframes. */
void sv_node_take_nearest_anchors(SvNode *node);
void sv_node_take_anchors_near(SvNode *node, SvVec3 at); /* a point of the frame, in place of the node */

/* The frame at `origin` whose Z is along `normal`, and whose X is as near as it can be to `across`. */
SvAffine sv_frame_at(SvVec3 origin, SvVec3 across, SvVec3 normal);

/* Why it does not follow its face, translated; NULL when it does. */
const char *sv_attachment_trouble(const SvAttachment *attachment);

/* From the space that the node's placement is measured in to its parent's. */
static inline SvAffine sv_node_frame(const SvNode *node)
{
    return node->attachment ? node->attachment->frame : sv_affine_identity();
}
