/* Joins vertices, and clears away what that leaves over. Everything that stays keeps its order. */
#pragma once

#include "geometry/mesh.h"

/* Points triangles at the first of the vertices that share a position, and returns how many vertices fell out
 * of use. `chosen` has a flag for each vertex that may be joined; NULL chooses all. */
size_t sv_mesh_weld_equal(SvMesh *mesh, const bool *chosen);

/* The same for chosen vertices within `distance` of each other. The mesh's error grows to cover the moves. */
size_t sv_mesh_weld_near(SvMesh *mesh, const bool *chosen, double distance);

/* Removes the triangles that name a vertex twice, and returns how many. Slivers with three vertices stay,
 * since they keep the surface closed. */
size_t sv_mesh_drop_collapsed(SvMesh *mesh);

/* Removes the vertices that no triangle names, and gives back spare memory. */
void sv_mesh_drop_unused(SvMesh *mesh);
