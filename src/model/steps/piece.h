/* The ordinary surfaces that a deformation history flattens to. */
#pragma once

#include "geometry/deform/sweep.h"
#include "model/steps/step.h"

typedef enum {
    SV_PIECE_UNITE,
    SV_PIECE_SUBTRACT,
    SV_PIECE_INTERSECT,
} SvPieceOperation;

/* The solid of a list of pieces is its first, combined with each later one in turn. The winding numbers of a
 * leaf's own list add up to those of its present surface, if repeats and inner lists are left out. */
typedef struct {
    SvSurface *surface; /* in the leaf's space; NULL for an inner list */
    SvRule rule;
    SvPieceOperation operation; /* ignored for the first piece */
    bool repeat;                /* the piece before has the same surface */
    GArray *inner;              /* constant, and not empty */
} SvPiece;

void sv_piece_clear(SvPiece *piece);

/* An empty array of SvPiece, which owns their surfaces and inner lists. Empty, it is the empty solid. */
GArray *sv_pieces_new(void);

/* Each takes a reference of its own, and leaves out what cannot change the solid. */
void sv_pieces_add(GArray *pieces, SvPiece piece);
void sv_pieces_add_surface(GArray *pieces, const SvSurface *surface, SvRule rule, SvPieceOperation operation);
void sv_pieces_add_inner(GArray *pieces, GArray *inner, SvPieceOperation operation);

/* Adds what a step does under a rule that is not static. */
void sv_pieces_add_sweep(GArray *pieces, const SvSweep *sweep, SvStepRule rule);

/* The point lies on none of the surfaces. */
bool sv_pieces_contain(const GArray *pieces, SvVec3 point);
