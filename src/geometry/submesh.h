/* Some of a mesh's triangles as a mesh of their own. */
#pragma once

#include "geometry/mesh.h"

/* The triangles with these numbers, in this order and with their colours, and the vertices that they use. */
SvMesh *sv_mesh_new_subset(const SvMesh *whole, const uint32_t *triangles, size_t count);
