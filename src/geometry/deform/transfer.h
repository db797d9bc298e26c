/* Carries a change over to a mesh that has the same triangles, but on which earlier steps are not yet over.
 */
#pragma once

#include "geometry/deform/change.h"

/* `change` was made for `planned`. The result splits `actual` alike, and moves each vertex as far, or not at
 * all without `moves`. Where the two meshes agree, so do the positions, exactly. */
SvMeshChange *sv_mesh_change_transfer(const SvMeshChange *change, const SvMesh *planned, const SvMesh *actual,
                                      bool moves);
