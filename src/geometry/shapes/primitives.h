/* The basic solids, with the vertices that OpenSCAD 2021.01 gives them. Each function returns a new mesh,
 * which has no triangles when a size is not positive and finite. `sides` is at least 3. */
#pragma once

#include "geometry/mesh.h"

/* From the origin to `size`, or about the origin. */
SvMesh *sv_mesh_new_box(SvVec3 size, bool centred);
SvMesh *sv_mesh_new_sphere(double radius, int sides);

/* Along Z, from 0 to `height` or about the origin. One radius may be zero. */
SvMesh *sv_mesh_new_cylinder(double height, double bottom_radius, double top_radius, int sides, bool centred);

/* About Z. A tube wider than the ring crosses itself. */
SvMesh *sv_mesh_new_torus(double ring_radius, double tube_radius, int sides, int tube_sides);
