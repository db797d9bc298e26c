/* Finds the triangles of a mesh that pass through one another. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    uint32_t first, second; /* the lower number is first */
} SvTrianglePair;

/* The SvTrianglePair among `triangles` (uint32_t numbers) that cross and have a member marked in `is_new`,
 * which has an entry for each triangle of the mesh. They come in rising order. With each of those,
 * `triangles` holds all that share a vertex with it.
 *
 * It errs on the safe side: triangles that merely touch may be listed, unless they only share an edge or a
 * vertex, or lie in one plane. */
GArray *sv_mesh_find_crossing_pairs(const SvMesh *mesh, const GArray *triangles, const bool *is_new);
