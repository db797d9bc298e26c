/* Parts that stand alone and are moved copies of an earlier one, as on a plate of brackets, are cut only
 * once. */
#pragma once

#include "solid/array.h"

typedef struct {
    uint32_t original, first_leaf; /* the first leaves of the earlier part, and of this one */
    uint32_t leaf_count;
    SvVec3 shift;
} SvRepeat;

/* Those of one original are next to each other, in the order of the originals. */
typedef SV_ARRAY(SvRepeat) SvRepeats;

/* `margin` is how far any face may reach beyond its tolerance. */
SvRepeats sv_scene_find_repeats(const SvScene *scene, double margin);

/* Copies the originals' triangles. `vertices` are the mesh's own, as they were before any rounding. */
void sv_repeats_place(const SvRepeats *repeats, const SvVec3 *vertices, SvMesh *mesh,
                      SvSolidSources *sources);
