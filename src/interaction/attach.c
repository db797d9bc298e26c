#include "interaction/attach.h"

#include "model/edit.h"
#include "model/placement.h"
#include "model/tree.h"

/* From the world to the space of the last node of the path's first `length`, in the face's copy of it. */
static bool find_way_in(const SvFaceName *name, const GPtrArray *path, guint length, double time,
                        SvAffine *way)
{
    *way = sv_face_name_transform(name, (const SvNode *const *)path->pdata, length, time);
    return sv_affine_invert(way, way);
}

static bool is_on_path(const GPtrArray *path, SvNodeId id)
{
    for (guint i = 0; i < path->len; i++)
        if (((const SvNode *)path->pdata[i])->id == id)
            return true;
    return false;
}

bool sv_edit_attach(SvDocument *draft, SvNodeId id, const SvFace *face, double time)
{
    g_autoptr(GPtrArray) path = sv_tree_path(draft->root, id);
    g_autoptr(GPtrArray) face_path = sv_tree_path(draft->root, face->name.node);
    g_autoptr(SvFace) local = sv_face_copy(face);
    SvAffine way;
    if (path->len < 2 || face_path->len == 0 || is_on_path(face_path, id) ||
        is_on_path(path, face->name.node) || !find_way_in(&face->name, path, path->len - 1, time, &way) ||
        !sv_face_transform(local, &way))
        return false;

    /* A pattern that holds both repeats them together. */
    SvAttachment attachment = {.face = face->name};
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        if (is_on_path(path, attachment.face.copies[i].pattern))
            attachment.face.copies[i] = (SvCopyName){0};
    sv_face_fit_attachment(local, &attachment);
    SvAffine to_frame = sv_affine_identity();
    sv_affine_invert(&attachment.frame, &to_frame);

    const SvNode *old = path->pdata[path->len - 1];
    const SvAffine old_frame = sv_node_frame(old), motion = sv_affine_multiply(&to_frame, &old_frame);
    SvNode *node = sv_node_copy(old);
    sv_node_set_attachment(node, NULL);
    node = sv_node_carry(node, &motion);
    node->placement.translation = sv_tidy_vector(node->placement.translation);
    sv_node_set_attachment(node, &attachment);
    sv_node_take_nearest_anchors(node);
    sv_edit_replace(draft, id, node);
    return true;
}

void sv_edit_put_on_face(SvDocument *draft, SvNode *node, const SvFace *face, SvFeatureEffect effect,
                         double time)
{
    const SvNodeId id = node->id;
    g_autoptr(GPtrArray) path = sv_tree_path(draft->root, face->name.node);
    const SvNode *part = sv_tree_find_part(draft->root, face->name.node);
    g_autoptr(GPtrArray) above = sv_tree_path(draft->root, part ? part->id : 0);

    /* The node is repeated by the patterns above its part, and so is made for their first copy. */
    SvFaceName repeated = face->name;
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        if (!is_on_path(above, repeated.copies[i].pattern) || repeated.copies[i].pattern == part->id)
            repeated.copies[i] = (SvCopyName){0};
    SvAffine way;
    if (!part || !find_way_in(&repeated, path, path->len, time, &way)) {
        sv_edit_insert(draft, draft->root->id, SIZE_MAX, node);
        return;
    }
    sv_edit_add_feature(draft, face->name.node, sv_node_carry(node, &way), effect, time);
    sv_edit_attach(draft, id, face, time);
}

void sv_edit_detach(SvDocument *draft, const SvNodeId *ids, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const SvNode *node = sv_tree_find(draft->root, ids[i]);
        if (node && node->attachment)
            sv_edit_replace(draft, ids[i], sv_node_detach(sv_node_copy(node)));
    }
}
