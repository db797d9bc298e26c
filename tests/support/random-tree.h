/* Seeded random documents for property tests. */
#pragma once

#include "model/document.h"

typedef enum {
    SV_TREE_FLUSH,         /* boxes on a lattice, so that faces coincide everywhere, turned off every axis */
    SV_TREE_CURVED,        /* every primitive, with mirrors, shears, patterns, hidden nodes and ghosts */
    SV_TREE_SELF_CROSSING, /* concave meshes with winding numbers from -3 to 3, under all the rules */
    SV_TREE_DEEP,          /* flush boxes in a chain of operators 80 deep */
    SV_TREE_KIND_COUNT,
} SvTreeKind;

/* The lattice has three cells on each side of the origin. Their size is no round number in binary, so flush
 * faces differ by rounding. */
#define SV_RANDOM_TREE_CELL 3.7

/* The solid lies within this distance of the origin. */
#define SV_RANDOM_TREE_RADIUS 60.0

/* A document with a camera. By turns of the seed, the camera is in perspective, orthographic, or in the midst
 * of the solid; and there are no sections, several, or a cutaway. Every leaf has one of six strong colours,
 * whose channels are all either low or high. The caller may change the whole tree. */
SvDocument *sv_random_document(SvTreeKind kind, guint32 seed);

const char *sv_tree_kind_name(SvTreeKind kind);

/* A tessellated box from `corner` to `corner` + `size`. */
SvNode *sv_test_box(SvVec3 corner, SvVec3 size);

/* Gives the node colour number `index` of the six, in a cycle. */
void sv_test_paint(SvNode *node, unsigned index, double alpha);
