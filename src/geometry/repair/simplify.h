/* Removes the vertices that a closed surface does not need: those within flat faces and along straight
 * creases. */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

/* Vertices that stay do not move, the topology is kept, and the surface moves by about `tolerance` at most.
 * `labels` has one for each triangle, and is kept in step; borders between labels are kept like creases.
 * Returns false when cancelled, with the mesh partly simplified. */
bool sv_mesh_simplify(SvMesh *mesh, uint32_t *labels, double tolerance, const SvProgress *progress,
                      GError **error);
