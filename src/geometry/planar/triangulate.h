/* Cuts polygons into triangles by clipping ears.
 *
 * Whatever the input, the triangles' edges cancel in pairs and leave exactly the polygon's, so a closed
 * surface stays closed. Where outlines cross, triangles may overlap or face backward, and their signed
 * cover is still the outlines' winding number. Collinear and repeated corners are kept. */
#pragma once

#include "geometry/mesh.h"

/* Closed loops in a plane, one after another in `points`. */
typedef struct {
    SvVec2 *points;
    const size_t *sizes; /* the number of points in each loop */
    size_t count;        /* of loops */
} SvOutlines;

/* Positive when the loop runs counter-clockwise. */
double sv_loop_area(const SvVec2 *points, size_t count);

/* An array of SvTriangle whose corners index `points`. Holes must run clockwise, and loops of fewer than
 * three points are ignored. */
GArray *sv_outlines_triangulate(const SvOutlines *outlines);

/* Adds a face over existing vertices, as `count` - 2 triangles that turn the way it does. It may be concave
 * or bent, and may visit a vertex twice to bridge a hole. Fewer than three corners add nothing. */
void sv_mesh_add_face(SvMesh *mesh, const uint32_t *corners, size_t count);
