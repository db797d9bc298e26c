/* Plain measurements of meshes, which share no code with what they check. */
#pragma once

#include "geometry/mesh.h"

/* From the solid angles of the triangles. It is a whole number wherever the mesh is closed. */
double sv_test_winding_number(const SvMesh *mesh, SvVec3 point);

double sv_test_mesh_area(const SvMesh *mesh);

/* The number of directed edges that no opposite edge cancels. */
size_t sv_test_open_edges(const SvMesh *mesh);
