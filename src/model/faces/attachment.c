#include "model/faces/attachment.h"

#include "base/error.h"
#include "model/placement.h"

void sv_node_set_attachment(SvNode *node, const SvAttachment *attachment)
{
    SvAttachment *kept =
        attachment ? g_atomic_rc_box_dup(sizeof *attachment, (SvAttachment *)attachment) : NULL;
    g_clear_pointer(&node->attachment, g_atomic_rc_box_release);
    node->attachment = kept;
}

SvNode *sv_node_detach(SvNode *node)
{
    const SvAffine frame = sv_node_frame(node);
    sv_node_set_attachment(node, NULL);
    return sv_node_carry(node, &frame);
}

SvAffine sv_frame_at(SvVec3 origin, SvVec3 across, SvVec3 normal)
{
    const SvVec3 z = sv_vec3_unit(normal), y = sv_vec3_unit(sv_vec3_cross(z, across)),
                 x = sv_vec3_cross(y, z);
    return (SvAffine){{{x.x, y.x, z.x, origin.x}, {x.y, y.y, z.y, origin.y}, {x.z, y.z, z.z, origin.z}}};
}

static SvAnchor opposite(SvAnchor anchor)
{
    return anchor == SV_ANCHOR_LOW ? SV_ANCHOR_HIGH : anchor == SV_ANCHOR_HIGH ? SV_ANCHOR_LOW : anchor;
}

/* A frame cannot stretch or mirror, so that much of `outer` goes into the placement. */
void sv_node_carry_frame(SvNode *node, const SvAffine *outer)
{
    SvAttachment attachment = *node->attachment;
    const SvAffine carried = sv_affine_multiply(outer, &attachment.frame);
    const bool mirrors = sv_affine_determinant(&carried) < 0;
    const SvVec3 across = sv_affine_column(&carried, 0);
    const SvVec3 normal = sv_vec3_cross(across, sv_affine_column(&carried, 1));
    attachment.frame =
        sv_frame_at(sv_affine_column(&carried, 3), across, sv_vec3_scale(normal, mirrors ? -1 : 1));
    if (mirrors)
        attachment.anchors[1] = opposite(attachment.anchors[1]);

    SvAffine rest;
    if (!sv_affine_invert(&attachment.frame, &rest))
        return;
    rest = sv_affine_multiply(&rest, &carried);
    rest = sv_affine_linear_part(&rest);
    rest = sv_tidy_affine(&rest);
    if (!node->track)
        sv_node_carry_in_frame(node, &rest);
    sv_node_set_attachment(node, &attachment);
}

void sv_node_set_anchors(SvNode *node, const SvAnchor anchors[2])
{
    SvAttachment attachment = *node->attachment;
    const SvVec3 shift = sv_vec3(attachment.marks[anchors[0]].x, attachment.marks[anchors[1]].y, 0);
    const SvAffine step = sv_affine_translation(shift);
    attachment.frame = sv_affine_multiply(&attachment.frame, &step);
    attachment.anchors[0] = anchors[0];
    attachment.anchors[1] = anchors[1];
    for (int i = 0; i < SV_ANCHOR_COUNT; i++)
        attachment.marks[i] = (SvVec2){attachment.marks[i].x - shift.x, attachment.marks[i].y - shift.y};
    sv_node_set_attachment(node, &attachment);

    sv_node_translate(node, sv_vec3_scale(shift, -1));
    node->placement.translation = sv_tidy_vector(node->placement.translation);
    if (!node->track)
        return;
    g_autofree SvKey *keys = g_memdup2(node->track->keys, node->track->key_count * sizeof *keys);
    for (size_t i = 0; i < node->track->key_count; i++)
        for (int axis = 0; axis < 2; axis++)
            keys[i].values[axis] = sv_tidy_number(keys[i].values[axis] - shift.at[axis]);
    g_autoptr(SvTrack) old = node->track;
    node->track = sv_track_new(keys, old->key_count);
}

void sv_node_take_nearest_anchors(SvNode *node)
{
    sv_node_take_anchors_near(node, node->placement.translation);
}

void sv_node_take_anchors_near(SvNode *node, SvVec3 at)
{
    const SvAttachment *attachment = node->attachment;
    if (!attachment || attachment->anchors_chosen || attachment->state != SV_ATTACHMENT_HELD || node->track ||
        sv_node_has_placement_expressions(node))
        return;
    const SvVec2 *marks = attachment->marks;
    SvAnchor nearest[2] = {attachment->anchors[0], attachment->anchors[1]};
    for (SvAnchor anchor = 0; anchor < SV_ANCHOR_COUNT; anchor++) {
        if (fabs(at.x - marks[anchor].x) < fabs(at.x - marks[nearest[0]].x))
            nearest[0] = anchor;
        if (fabs(at.y - marks[anchor].y) < fabs(at.y - marks[nearest[1]].y))
            nearest[1] = anchor;
    }
    sv_node_set_anchors(node, nearest);
}

const char *sv_attachment_trouble(const SvAttachment *attachment)
{
    switch (attachment->state) {
    case SV_ATTACHMENT_LOST:
        return _("the face that it was on is gone, so it stays where it last was");
    case SV_ATTACHMENT_CIRCULAR:
        return _("the face that it is on depends on it in turn, so it stays where it last was");
    case SV_ATTACHMENT_HELD:
        break;
    }
    return NULL;
}
