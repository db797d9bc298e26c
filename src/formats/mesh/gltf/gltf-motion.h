/* Where a glTF node is and how it moves, as our transforms, keyframes and steps. */
#pragma once

#include "formats/mesh/gltf/gltf-mesh.h"
#include "model/node.h"

/* The JSON of the samplers that animate a node. Each may be NULL. */
typedef struct {
    JsonObject *translation, *rotation, *scale, *weights;
} SvGltfSamplers;

/* From the JsonObject of each animated node to its SvGltfSamplers. Blender gives each object an animation of
 * its own, so all of them play at once; where several move one property, the first wins. */
GHashTable *sv_gltf_list_samplers(SvGltf *gltf);

/* When it is not animated. */
SvAffine sv_gltf_node_transform(SvGltf *gltf, JsonObject *node);

/* NULL when its placement is not animated. */
SvTrack *sv_gltf_node_track(SvGltf *gltf, JsonObject *node, const SvGltfSamplers *samplers);

/* Morphs that follow the animation of the weights. With none, they go to each target in turn, and then to
 * `weights` unless those are all zero. NULL when there are none. */
SvSteps *sv_gltf_morph_steps(SvGltf *gltf, const SvGltfMesh *mesh, const double *weights,
                             const SvGltfSamplers *samplers);
