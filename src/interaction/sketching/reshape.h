/* Changes to what a sketch already has. Each works on a solved sketch that is not yet shared, and leaves it
 * solved. `driven` lists the dimensions (SvSketchKey) that expressions give, which nothing here discards. */
#pragma once

#include "interaction/sketching/snap.h"

/* Moves the entities by `shift`, as far as their dimensions allow. Points let go of what they had snapped to.
 */
void sv_sketch_shift(SvSketch *sketch, const GArray *ids, SvVec2 shift, const GArray *driven);

/* Drags one entity to `snap`. A point joins the one that it is dropped on; a circle or an arc passes through
 * the place. Returns false, changing nothing, for what can only be shifted. */
bool sv_sketch_pull(SvSketch *sketch, SvEntityId id, const SvSketchSnap *snap, const GArray *driven);

/* Sets a dimension, or with NAN frees it. If it cannot hold otherwise, points let go of what they had snapped
 * to, the last ones first. Returns false when it still cannot. */
bool sv_sketch_set_dimension(SvSketch *sketch, SvSketchKey key, double value, const GArray *driven);

/* The chord of the shorter of the two curves that end at a point, or 0 unless just two do. */
double sv_sketch_corner_room(const SvSketch *sketch, SvEntityId point);

/* Gives one rounding, which fits them all, to the corners among `ids` and at the ends of its curves, or with
 * no ids to every corner. Returns those points (SvEntityId). */
GArray *sv_sketch_round_corners(SvSketch *sketch, const GArray *ids);

/* Adds an offset of the last of `ids` that can have one, or with no ids of the newest such entity. Returns 0
 * when there is none. */
SvEntityId sv_sketch_add_offset(SvSketch *sketch, const GArray *ids);

/* Adds resolved outlines, which are not empty, at their own size and with their middle at `at`. */
SvEntityId sv_sketch_add_drawing(SvSketch *sketch, const SvRegion *outlines, SvVec2 at);

/* For an array of SvEntityId or of SvSketchKey. */
static inline bool sv_sketch_list_has(const GArray *list, uint32_t wanted)
{
    for (guint i = 0; i < list->len; i++)
        if (g_array_index(list, uint32_t, i) == wanted)
            return true;
    return false;
}
