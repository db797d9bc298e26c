/* Makes the leaves of a converted tree. Equal ones share their mesh. */
#pragma once

#include "formats/csg/convert.h"

/* `slab` is where a flat node is extruded to, and NULL for a solid one. */
SvBranch sv_csg_leaf(SvConversion *conversion, const SvCsgNode *node, const SvSlab *slab);

/* A new mesh, as the node lists it, with no repair. */
SvMesh *sv_csg_polyhedron(SvConversion *conversion, const SvCsgNode *node);
