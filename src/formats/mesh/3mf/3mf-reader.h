/* Reads the build of a 3MF package as a tree, in millimetres. */
#pragma once

#include "formats/mesh/mesh-builder.h"
#include "model/node.h"

/* The uses of one object share its mesh, which is not repaired. A slicer's negative parts make a difference,
 * and its modifiers are left out. A build with no triangles is a union with no children. */
SvNode *sv_3mf_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
