/* Seeded trees that are hard for an exact kernel, made from those of random-tree.h. */
#pragma once

#include "model/document.h"

typedef enum {
    SV_HARD_FLUSH,      /* boxes on a lattice, mostly turned off every axis */
    SV_HARD_ROUNDED,    /* the same, read from a .csg that has six digits */
    SV_HARD_TANGENT,    /* round shapes whose corners and edges lie in the lattice's planes */
    SV_HARD_COINCIDENT, /* round shapes of one radius in one place, with different numbers of sides */
    SV_HARD_SELF_CROSSING,
    SV_HARD_FAR, /* any of those but the rounded ones, up to a million millimetres from the origin */
    SV_HARD_CURVED,
    SV_HARD_DEEP,
    SV_HARD_FAMILY_COUNT,
} SvTreeFamily;

typedef struct {
    const char *family;
    SvDocument *given; /* for the kernel, with its sections */
    SvDocument *meant; /* for the reference: unrounded, and about the origin */
    SvVec3 shift;      /* from `meant` to `given` */
    double rounding;   /* how far a face of `given` may lie from where it was meant */
    bool is_lattice;   /* so it has no small face and no thin wall */
} SvHardTree;

/* The family is `seed` % SV_HARD_FAMILY_COUNT. */
SvHardTree sv_hard_tree_new(guint32 seed);
void sv_hard_tree_clear(SvHardTree *tree);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvHardTree, sv_hard_tree_clear)
