/* The ray caster that the engines are held to. It is plain on purpose, and shares no code with them or with
 * src/scene: it tests every triangle in double precision, and asks the document's tree about the middle of
 * each stretch between two crossings. It knows nothing of deformation steps, smooth leaves or rounding
 * errors. */
#pragma once

#include "model/document.h"

/* A stretch of a ray that is shorter than this, in millimetres, lies between flush faces. */
#define SV_REFERENCE_GAP 1e-8

typedef struct SvReference SvReference;

/* A place where the material along a ray changes. */
typedef struct {
    double distance;        /* in lengths of the ray's direction */
    SvVec3 normal;          /* of a face or section plane there: unit, against the ray; zero at the start */
    bool cap;               /* a section plane, or the start of the ray */
    const SvNode *material; /* the leaf whose material begins here; NULL for empty space */
    bool has_colour;
    SvColour colour; /* of that material */
} SvChange;

/* The document at `time`, cut by its own sections. It keeps a reference to the document. */
SvReference *sv_reference_new(const SvDocument *document, double time);
void sv_reference_free(SvReference *reference);

/* Every SvChange from the origin on, in order. A ray that starts inside has its first at distance 0. */
GArray *sv_reference_cast(const SvReference *reference, SvVec3 origin, SvVec3 direction);

/* The first of them. Returns false when the ray meets nothing. */
bool sv_reference_first_hit(const SvReference *reference, SvVec3 origin, SvVec3 direction, SvChange *hit);

bool sv_reference_contains(const SvReference *reference, SvVec3 point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvReference, sv_reference_free)
