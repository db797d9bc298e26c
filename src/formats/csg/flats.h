/* Computes the outlines of flat .csg subtrees, for what a boolean of extrusions cannot stand in for. */
#pragma once

#include "formats/csg/conversion.h"
#include "geometry/planar/region.h"

/* Each returns a new, resolved region, which is empty after an error. */
SvRegion *sv_csg_region(SvConversion *conversion, const SvCsgNode *node);
SvRegion *sv_csg_operands_region(SvConversion *conversion, const SvCsgNode *node);
