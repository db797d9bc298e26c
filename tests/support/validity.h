/* Whether a mesh is fit for a file. The verdict is exact, and shares no code with the kernel. */
#pragma once

#include "geometry/mesh.h"

/* NULL when the coordinates are floats and the triangles, joined by their corners' positions, make a closed
 * oriented manifold in which none is flat and no two meet but at their common corners and edges. Otherwise
 * the first fault and its place, to be freed with g_free(). */
char *sv_test_find_mesh_fault(const SvMesh *mesh);
