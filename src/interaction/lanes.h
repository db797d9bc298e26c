/* What changes with time in a document, as the rows of a timeline, and the edits of their keyframes. The
 * documents that are changed are drafts, as in model/edit.h. */
#pragma once

#include "model/document.h"

typedef enum {
    SV_LANE_CAMERA,
    SV_LANE_SECTION,
    SV_LANE_PLACEMENT,
    SV_LANE_STEPS,
} SvLaneKind;

typedef struct {
    SvLaneKind kind;
    int section;
    const SvNode *node; /* borrowed from the document that was listed; edits find it again by its id */
} SvLane;

/* An array of SvLane. */
GArray *sv_lanes_list(const SvDocument *document);

/* NULL for a lane of steps. `document` is the one that was listed. */
const SvTrack *sv_lane_track(const SvLane *lane, const SvDocument *document);

/* Puts `key` in the place of key `index`, or removes that for NULL. What loses its last key stays as that key
 * had it. */
void sv_lane_replace_key(const SvLane *lane, SvDocument *draft, size_t index, const SvKey *key);

/* Each gives keys at `time` that hold things as they are then. */
void sv_lanes_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time);
void sv_lanes_key_sections(SvDocument *draft, double time);

/* Removes every key at `time`, and returns how many there were. */
size_t sv_lanes_remove_keys(SvDocument *draft, double time);
