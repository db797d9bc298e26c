/* Shards: the small loose shells, and the small voids, that are left where a surface has folded over itself.
 */
#pragma once

#include "geometry/mesh.h"

/* For each triangle of a solid, whether it is part of one; NULL when there are none. `matches` is from
 * sv_mesh_match_vertices(). A shell that has no new vertex was not cut loose, so it is never a shard. Free
 * the result with g_free(). */
bool *sv_mesh_find_shards(const SvMesh *solid, const uint32_t *matches);
