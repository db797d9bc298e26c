/* Convex solids given by planes. */
#pragma once

#include "geometry/mesh.h"
#include "geometry/plane.h"

/* The points that lie behind all the planes, which must enclose them within `bounds`. The mesh has no
 * triangles when there are none. */
SvMesh *sv_mesh_new_behind_planes(const SvPlane *planes, size_t count, SvBounds bounds);
