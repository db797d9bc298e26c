/* Pulls a closed mesh apart where it touches itself, for programs that take nothing but a manifold. */
#pragma once

#include "geometry/mesh.h"

/* A new mesh in which each edge has two triangles and each vertex one fan, even after its vertices are
 * rounded to floats and joined by position, as an STL file has it. Only the places that touched move, by a
 * few roundings. */
SvMesh *sv_mesh_new_manifold(const SvMesh *closed);
