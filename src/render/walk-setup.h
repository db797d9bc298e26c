/* A scene and a pass in the form that the walk of shaders/walk.h reads, on either engine. */
#pragma once

#include "render/engine.h"
#include "shaders/common.h"
#include "shaders/walk-types.h"

/* One of the SV_MODE values. With SV_MODE_OPAQUE, a pixel depends only on the first entry into the solid. */
int sv_walk_mode(const SvPass *pass);

/* Whether the pass shows faces that are no part of the result, so that none may be left out for lying beyond
 * the bounds of its node. */
bool sv_walk_shows_all_faces(const SvPass *pass);

/* The enabled sections keep their order and their numbers. */
SvWalkSettings sv_walk_settings(const SvPass *pass);

SvWalkNode sv_walk_node(const SvScene *scene, uint32_t index);
SvWalkMaterial sv_walk_material(const SvLeaf *leaf);

/* Whether the leaf is one of those that make a single surface between them: of a deformation history, or of a
 * recipe such as a Minkowski sum. */
bool sv_leaf_is_piece(const SvScene *scene, const SvLeaf *leaf);

/* From a leaf's space, measured from the centre of its surface's bounds, to camera space. */
SvAffine sv_leaf_to_camera(const SvLeaf *leaf, const SvAffine *world_to_camera);

/* Where a leaf is, for one camera. */
typedef struct {
    SvAffine points;  /* as from sv_leaf_to_camera() */
    SvAffine normals; /* it keeps neither their length nor, under a mirror, their handedness */
} SvLeafTransforms;

SvLeafTransforms sv_leaf_transforms(const SvLeaf *leaf, const SvAffine *world_to_camera);
