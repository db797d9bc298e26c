/* Assembles a scene's tree in preorder. */
#pragma once

#include "scene/scene.h"

typedef struct SvSceneBuilder SvSceneBuilder;

/* Where the next node goes. */
typedef struct {
    uint32_t parent; /* SV_NO_INDEX for the root */
    bool negated;
    bool cutter; /* under an odd number of negations, this one included */
} SvSlot;

#define SV_ROOT_SLOT ((SvSlot){.parent = SV_NO_INDEX})

/* A group between sv_scene_builder_open() and sv_scene_builder_close(). */
typedef struct {
    SvSlot slot; /* for its plain children */
    uint32_t first_node, first_leaf;
} SvOpenGroup;

SvSceneBuilder *sv_scene_builder_new(void);

/* A group that means the same as its parent gets no node: its children go to the parent. */
SvOpenGroup sv_scene_builder_open(SvSceneBuilder *builder, SvSlot slot, SvOperator operation);

/* Unless `keep`, takes back the group and all that was added to it. Returns `keep`. */
bool sv_scene_builder_close(SvSceneBuilder *builder, const SvOpenGroup *group, bool keep);

/* Takes over the reference to the leaf's surface; without one, the leaf is the half-space z <= 0. It derives
 * `mirrored`, `node`, `part` and `cutter`. `part_error` is the error of the transforms that place the leaf's
 * whole part. Returns false for a leaf that has no volume, or when the scene is full. */
bool sv_scene_builder_add_leaf(SvSceneBuilder *builder, SvSlot slot, const SvLeaf *leaf, SvVec3 part_error);

/* Whether a node in this slot would be the root, or an operand of the union at the root. */
bool sv_scene_builder_is_outermost(const SvSceneBuilder *builder, SvSlot slot);
bool sv_scene_builder_is_full(const SvSceneBuilder *builder);

/* Frees the builder. */
SvScene *sv_scene_builder_finish(SvSceneBuilder *builder);

static inline SvSlot sv_slot_negated(SvSlot slot)
{
    return (SvSlot){slot.parent, true, !slot.cutter};
}
