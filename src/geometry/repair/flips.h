/* Improves the triangles of a closed surface's flat faces, and leaves its shape alone. */
#pragma once

#include "geometry/mesh.h"

/* Flips edges until each face is a constrained Delaunay triangulation. A face is made of triangles that have
 * one label and lie within `flatness` of a plane. A triangle no higher than that joins either neighbour. */
void sv_mesh_flip_flat_edges(SvMesh *mesh, uint32_t *labels, double flatness);
