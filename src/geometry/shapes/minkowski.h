/* The Minkowski sum of any two solids, as a union that the engines draw with no meshing. */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

enum {
    SV_MAX_SUM_PIECES = 500000
};

/* Whether a closed mesh fills its hull. */
bool sv_mesh_is_convex(const SvMesh *mesh);

/* The sum of the hulls of two sets of vertices, which may be flat. A cancelled one is incomplete. */
SvMesh *sv_mesh_new_convex_sum(const SvMesh *a, const SvMesh *b, const SvProgress *progress);

/* An array of SvMesh whose union is the sum: convex pieces, and moved copies of operands that are not convex.
 * It has one piece when both are convex, and none when either is empty. Each operand is the boundary of a
 * solid, closed and with shared vertices. Returns NULL when cancelled or past a limit. */
GPtrArray *sv_mesh_sum_pieces(const SvMesh *a, const SvMesh *b, const SvProgress *progress, GError **error);
