/* Finds the vertices around which a closed surface cannot cross itself. */
#pragma once

#include "geometry/mesh.h"

/* Seen along their mean normal, the triangles at most vertices all face one way and go round just once. No
 * two of those can cross. For each triangle, this gives a bit for each corner at such a vertex; the bits hold
 * only for vertices whose triangles are all in the mesh. `normals` are the triangles', of unit length or
 * zero. Free the result with g_free(). */
uint8_t *sv_mesh_find_flat_fans(const SvMesh *mesh, const SvVec3 *normals);
