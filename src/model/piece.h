/* The ordinary surfaces that a deformation history flattens to. */
#pragma once

#include "geometry/deform/sweep.h"
#include "model/step.h"

typedef enum {
    SV_PIECE_UNITE,
    SV_PIECE_SUBTRACT,
    SV_PIECE_INTERSECT,
} SvPieceOperation;

/* The solid of a leaf is its first piece, combined with each later one in turn. */
typedef struct {
    SvSurface *surface; /* in the leaf's space */
    SvRule rule;
    SvPieceOperation operation; /* ignored for the first piece */
    bool repeat;                /* the piece before has the same surface */
} SvPiece;

/* An array of SvPiece that owns its surfaces, and starts with this one. */
GArray *sv_pieces_new(const SvSurface *surface, SvRule rule);

/* Adds what a step does under a rule that is not static. It may leave no piece at all: the empty solid. */
void sv_pieces_add_sweep(GArray *pieces, const SvSweep *sweep, SvStepRule rule);

/* The point lies on none of the surfaces. */
bool sv_pieces_contain(const GArray *pieces, SvVec3 point);
