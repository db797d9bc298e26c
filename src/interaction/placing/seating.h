/* Edits that put a solid on a face, and the place for one that has no face to go on. Faces and points are in
 * the world. */
#pragma once

#include "interaction/placing/arranging.h"
#include "model/features.h"
#include "render/camera.h"
#include "scene/faces.h"

/* The middle of the face's extent, or `otherwise` for a face that has no end. */
SvVec3 sv_face_middle(const SvFace *face, SvVec3 otherwise);

typedef struct {
    const SvFace *face;
    SvVec3 point; /* on it */
} SvSeat;

/* A new document in which the solid that has one face lies against the other, point on point, with their
 * sides parallel and turned as little as that allows. The solid is the selection if that holds the first face
 * alone, and otherwise the largest subtree that does. With `attach`, it follows the other face from then on.
 * NULL when the two faces cannot move apart. */
SvDocument *sv_seat_face_on_face(const SvSelection *selection, const SvSeat *from, const SvSeat *to,
                                 bool attach);

/* Stands a new leaf on the face, or upside down within it when it cuts, so that it grows from there, and
 * attaches it. Its distances from the face's edges are multiples of `step`. Takes over the reference to
 * `leaf`. */
void sv_seat_new_leaf(SvDocument *draft, SvNode *leaf, const SvSeat *seat, double step,
                      SvFeatureEffect effect, double time);

/* `wanted` if the camera shows it well. Otherwise a round point in the middle of the picture: on the floor if
 * that is near enough, or else at `target`. */
SvVec3 sv_seat_in_view(const SvCamera *camera, SvVec3 target, SvVec3 wanted);
