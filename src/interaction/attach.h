/* Edits that put nodes on faces. They work on a draft, as those of model/edit.h do. A face is as
 * sv_face_new_picked() gave it, in the world. */
#pragma once

#include "model/features.h"
#include "scene/faces.h"

/* Has a node follow the face from where it now is, measured from the face's nearest edges or its centre.
 * Returns false, changing nothing, when the face is its own. A node with keyframes is put in a union, which
 * is attached in its place. */
bool sv_edit_attach(SvDocument *draft, SvNodeId id, const SvFace *face, double time);

/* Adds a node to the part that has the face, or cuts it from that, and attaches it. The node is placed in the
 * world, as by sv_node_carry() with sv_face_frame_at(). Takes over the reference, and keeps its id. */
void sv_edit_put_on_face(SvDocument *draft, SvNode *node, const SvFace *face, SvFeatureEffect effect,
                         double time);

/* Frees the nodes from their faces, and leaves them where they are. */
void sv_edit_detach(SvDocument *draft, const SvNodeId *ids, size_t count);
