/* A .csg file prints six significant digits. This says how far they may be from what was meant. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "geometry/vector.h"

/* Half a unit in the last of its `digits` significant ones, or of the six that OpenSCAD prints at least. */
double sv_csg_half_unit(double number, uint32_t digits);

/* Whether the value is, or holds, a number with so many digits that it was probably rounded. */
bool sv_csg_looks_rounded(const SvCsgValue *value);

/* Zero for a number that is short enough to be exact. Rounding can end in zeros by chance, so beside numbers
 * that look rounded, a number has to be shorter to be believed. */
double sv_csg_rounding(const SvCsgValue *number, bool beside_rounded);

/* The largest rounding on each axis among a list of points. */
SvVec3 sv_csg_points_rounding(const SvCsgValue *points);
