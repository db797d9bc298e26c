/* The solid under a face that is not flat depends on its diagonals. This chooses those that OpenSCAD does. */
#pragma once

#include "geometry/mesh.h"

/* As sv_mesh_add_face(), but the triangles of a face of up to 64 corners are Delaunay, as seen along the axis
 * that it faces most. */
void sv_mesh_add_bent_face(SvMesh *mesh, const uint32_t *corners, size_t count);
