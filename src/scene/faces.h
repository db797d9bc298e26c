/* Names the flat faces of a scene, and finds the faces that names stand for. */
#pragma once

#include "geometry/surface/flat-faces.h"
#include "model/faces/attachment.h"
#include "scene/ray.h"

/* One leaf's face, all of it: other leaves may hide or cut away a part. */
typedef struct {
    SvFaceName name;
    SvPlane plane; /* its normal points out of the result */
    SvVec3 across; /* a direction in the plane that turns with the leaf */
    GArray
        *outline;  /* SvVec3: the two ends of each edge, in order around each loop; empty for a half-space */
    SvVec3 origin; /* of the leaf's node, which is all that a half-space can be measured from */
    uint32_t leaf; /* in the scene that it was found in */
} SvFace;

/* The face that a boundary from sv_caster_pick() lies on, in the world. The scene was made from `root` at
 * `time`. NULL for a section's cap, and for a leaf whose node has gone. */
SvFace *sv_face_new_picked(const SvScene *scene, const SvNode *root, double time, const SvBoundary *boundary);

/* The faces (SvFace *) that the name may stand for, the likeliest first: none when it is gone, and more than
 * one only for a facet. The scene holds all the leaves of the name's node, and `path` leads to that node from
 * the one that the scene was made from. */
GPtrArray *sv_faces_find(const SvScene *scene, const SvNode *const *path, size_t length, double time,
                         const SvFaceName *name, size_t most);

SvFace *sv_face_copy(const SvFace *face);
void sv_face_free(SvFace *face);

/* Whether a point of its plane is within its outline. */
bool sv_face_contains(const SvFace *face, SvVec3 point);

/* Returns false, changing nothing, when the map is singular. */
bool sv_face_transform(SvFace *face, const SvAffine *transform);

/* Sets the attachment's frame and marks, from its anchors. */
void sv_face_fit_attachment(const SvFace *face, SvAttachment *attachment);

/* A frame for something new, at the point of the face's plane nearest to `point`. Z points out of the result.
 * On a wall Y points up, and on a level face X follows the leaf. */
SvAffine sv_face_frame_at(const SvFace *face, SvVec3 point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFace, sv_face_free)
