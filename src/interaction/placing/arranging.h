/* Edits that move solids by where their surfaces really are: a sphere with its bottom cut off is dropped on
 * to the cut. That can take the exact kernel, so they block, and belong off the UI thread. Each returns a new
 * document, or NULL with an error. */
#pragma once

#include "model/document.h"

typedef struct {
    const SvDocument *document;
    double time;
    const SvNodeId *ids; /* in the order in which they were selected */
    size_t count;
} SvSelection;

typedef enum {
    SV_ALIGN_NONE,
    SV_ALIGN_LOW,
    SV_ALIGN_MIDDLE,
    SV_ALIGN_HIGH,
} SvAlignment;

/* Along each of the world's axes, lines the others up with the first. One alone is lined up with the origin.
 */
SvDocument *sv_arrange_align(const SvSelection *selection, const SvAlignment alignments[3], GError **error);

/* Moves them together, up or down, until their lowest point is at z = 0. */
SvDocument *sv_arrange_drop(const SvSelection *selection, GError **error);

/* Turns the part that holds `leaf` by the least angle that makes the unit vector `normal` point down, and
 * drops it. The part is the selection if that holds the leaf and stands by itself, and otherwise a whole
 * solid of the top level. */
SvDocument *sv_arrange_lay_flat(const SvSelection *selection, SvNodeId leaf, SvVec3 normal, GError **error);

/* A new document in which a map of the world has carried the selection. It does not block. */
SvDocument *sv_arrange_carry(const SvSelection *selection, const SvAffine *motion);
