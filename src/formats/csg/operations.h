/* The recipes for OpenSCAD's operations: hull, minkowski, resize, the extrusions, offset, fill, projection.
 */
#pragma once

#include "formats/csg/conversion.h"

/* A new node without children, or NULL when `from` is no such operation. `lean` gets the transform that it
 * needs besides its fields. */
SvNode *sv_csg_new_operation(const SvConversion *conversion, const SvCsgNode *from, SvAffine *lean);

/* Gives the node the error of its rounded arguments, and returns bounds that about hold its result. Nothing
 * has been computed yet, so both come from the bounds of the operands. */
SvBounds sv_csg_estimate_operation(const SvCsgNode *from, SvBounds operands, SvNode *node);
