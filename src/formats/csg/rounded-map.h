/* The transforms of a .csg file: restored from six digits where their meaning can be told, and otherwise
 * carried with their errors. */
#pragma once

#include "formats/csg/rounding.h"
#include "model/node.h"

/* A map, and for each of its entries how far it may be off. */
typedef struct {
    SvAffine map, error;
} SvRoundedMap;

/* The map of a multmatrix. Unless its numbers are `exact`, round angles and scales that print the same are
 * restored. Returns false when a number is not finite. */
bool sv_csg_read_map(const SvCsgValue *rows, bool exact, SvRoundedMap *restored);

/* What a map does to a two-dimensional shape, with Z left alone. */
SvRoundedMap sv_rounded_map_flatten(const SvRoundedMap *rounded);

/* The error after the map of points in `bounds` that had `error` before it. */
SvVec3 sv_rounded_map_error(const SvRoundedMap *rounded, SvBounds bounds, SvVec3 error);

/* Gives the node this transform: as a placement with round numbers if it can, or else as a matrix. */
void sv_csg_place(SvNode *node, const SvAffine *transform);
