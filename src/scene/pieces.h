/* Flattens one leaf of a document, with its deformation history, to ordinary surfaces. */
#pragma once

#include "geometry/surface.h"
#include "model/node.h"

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

typedef struct {
    double time;
    SvRule rule;        /* the leaf's static rule */
    bool override_rule; /* it replaces the static rules of steps, too */
    double pixel_size;  /* in the leaf's space; 0 when unknown */
} SvPieceParams;

/* Whether the leaf is anything other than its mesh under its rule. */
static inline bool sv_leaf_has_pieces(const SvNode *leaf)
{
    return leaf->steps || leaf->kind >= SV_NODE_SUBDIVISION;
}

/* An array of SvPiece that owns its surfaces. The leaf has a mesh. Any thread may call this. */
GArray *sv_leaf_pieces(const SvNode *leaf, const SvPieceParams *params);
