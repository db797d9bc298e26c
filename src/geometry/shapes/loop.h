/* Loop's subdivision surface: "Smooth subdivision surfaces based on triangles", 1987. */
#pragma once

#include "geometry/mesh.h"

/* Splits each triangle in four `level` times, and puts the vertices on the limit surface. The result is
 * linear in the control vertices, and its triangles depend on the control triangles alone. */
SvMesh *sv_mesh_new_loop(const SvMesh *control, int level);
