/* A .csg file prints six significant digits. This says how far its numbers may be from what their author
 * meant, and restores a matrix where the meaning can be told. */
#pragma once

#include "formats/openscad/csg-tree.h"
#include "model/node.h"

/* A map, and for each of its entries how far it may be off. */
typedef struct {
    SvAffine map, error;
} SvRoundedMap;

/* Whether the value is, or holds, a number with so many digits that it was probably rounded. */
bool sv_csg_looks_rounded(const SvCsgValue *value);

/* Zero for a number that is short enough to be exact. Rounding can end in zeros by chance, so beside numbers
 * that look rounded, a number has to be shorter to be believed. */
double sv_csg_rounding(const SvCsgValue *number, bool beside_rounded);

/* The largest rounding on each axis among a list of points. */
SvVec3 sv_csg_points_rounding(const SvCsgValue *points);

/* The map of a multmatrix. Where round angles and scales print the same, it is their exact product. Returns
 * false when a number is not finite. */
bool sv_csg_restore_map(const SvCsgValue *rows, SvRoundedMap *restored);

/* The scaling by which a resize() fits operands with these bounds, and this error, on 2 or 3 axes. */
SvRoundedMap sv_csg_resizing(const SvCsgNode *node, SvBounds bounds, SvVec3 error, int axes);

/* What a map does to a two-dimensional shape, with Z left alone. */
SvRoundedMap sv_rounded_map_flatten(const SvRoundedMap *rounded);

/* The error after the map of points in `bounds` that had `error` before it. */
SvVec3 sv_rounded_map_error(const SvRoundedMap *rounded, SvBounds bounds, SvVec3 error);

/* Gives the node this transform: as a placement with round numbers if it can, or else as a matrix. */
void sv_csg_place(SvNode *node, const SvAffine *transform);
