/* Tells which Minkowski sums need no kernel: those of convex shapes are hulls. */
#pragma once

#include "formats/csg/conversion.h"

/* Whether each operand is sure to be convex. They must have been surveyed. */
bool sv_csg_operands_are_convex(SvConversion *conversion, const SvCsgNode *node);
