/* Finds where a line crosses one leaf. No line slips between two triangles or counts their edge twice, so the
 * signs of a closed surface always sum to zero. */
#pragma once

#include "scene/ray.h"

/* The rounding of a position, as a share of the largest coordinate that went into it. */
#define SV_DOUBLE_TOLERANCE 1e-12

typedef struct {
    SvCrossing *items;
    size_t count, capacity;
} SvCrossings;

/* A leaf, with what every ray needs of it. */
typedef struct {
    const SvLeaf *leaf;
    uint32_t index;
    SvAffine to_leaf; /* from the world, to the leaf's space moved to the centre of its surface */
    double tolerance;
} SvTarget;

/* The leaf's tolerance, with the rounding of its coordinates. */
double sv_leaf_rounded_tolerance(const SvLeaf *leaf);

SvTarget sv_target_new(const SvScene *scene, uint32_t leaf);

/* Appends the crossings in any order, without their layers. Unless `exact_triangles`, a convex leaf may name
 * any triangle of the flat face that was crossed. */
void sv_target_cross(const SvTarget *target, const SvRay *line, bool exact_triangles, SvCrossings *crossings);

static inline void sv_crossings_add(SvCrossings *crossings, SvCrossing crossing)
{
    if (crossings->count == crossings->capacity) {
        crossings->capacity = MAX(64, 2 * crossings->capacity);
        crossings->items = g_renew(SvCrossing, crossings->items, crossings->capacity);
    }
    crossings->items[crossings->count++] = crossing;
}
