/* Makes the triangles even along the seams of a solid, where cutting has left slivers. */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

/* `mesh` is a manifold that does not cross itself, and whose coordinates are floats. So is the result, which
 * has the same topology and the same creases, and may have unused vertices. Away from the seams it has the
 * very same triangles. `twins` and `is_seam` have an entry for each half-edge. Returns NULL when cancelled.
 */
SvMesh *sv_mesh_remesh_seams(const SvMesh *mesh, const uint32_t *twins, const bool *is_seam,
                             const SvProgress *progress);
