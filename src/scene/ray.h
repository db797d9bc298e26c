/* Walks single rays through a scene, in double precision: for picking, measuring and sampling. */
#pragma once

#include "scene/scene.h"

typedef struct {
    SvVec3 origin, direction; /* the direction is of unit length */
} SvRay;

typedef struct {
    double distance, slack; /* its face is within `slack` of `distance`, along the ray */
    SvVec3 normal;          /* of the face: unit, in the world, out of the leaf */
    uint32_t leaf;          /* SV_NO_INDEX for a section plane */
    uint32_t triangle;      /* of the leaf's surface */
    int sign;               /* +1 entering, -1 leaving */
    uint32_t layer;         /* coplanar crossings have the same number; it rises along the ray */
} SvCrossing;

/* How many of these crossings are in the layer of the first. */
static inline size_t sv_layer_length(const SvCrossing *crossings, size_t count)
{
    size_t length = 1;
    while (length < count && crossings[length].layer == crossings[0].layer)
        length++;
    return length;
}

/* A place where the result's answer changes. */
typedef struct {
    double distance;
    SvVec3 point, normal; /* the normal is of unit length, out of the result */
    bool entering;
    uint32_t leaf;     /* whose face it is: in a hole, the cutter. SV_NO_INDEX for a cap */
    uint32_t triangle; /* of that leaf's surface */
    uint32_t material; /* the leaf whose material is on the inner side */
} SvBoundary;

/* Holds a search tree over the leaves and scratch space, so each thread needs its own. */
typedef struct SvCaster SvCaster;

/* Keeps a reference to the scene. `sections` is copied, and may be NULL. */
SvCaster *sv_caster_new(const SvScene *scene, const SvSections *sections);
void sv_caster_free(SvCaster *caster);

/* These two follow the whole line, behind the origin too, by rising distance. The arrays are the caster's,
 * and last until it casts again. A triangle that they name may be another one of the same flat face. */
const SvCrossing *sv_caster_crossings(SvCaster *caster, const SvRay *ray, size_t *count);
const SvBoundary *sv_caster_boundaries(SvCaster *caster, const SvRay *ray, size_t *count);

/* The first place ahead of the origin where the ray enters the result, with the very triangle. */
bool sv_caster_pick(SvCaster *caster, const SvRay *ray, SvBoundary *boundary);

bool sv_caster_contains(SvCaster *caster, SvVec3 point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvCaster, sv_caster_free)
