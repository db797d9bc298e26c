/* Closed bicubic NURBS surfaces, evaluated as in Piegl and Tiller, "The NURBS Book", chapter 4. */
#pragma once

#include "geometry/mesh.h"

/* Rings of control points, each counter-clockwise about Z. The surface is periodic around them. A torus is
 * periodic along them too, rising on its outside. A sphere rises from pole to pole on clamped knots; a pole
 * is the centre of the ring next to it, so it is smooth while that ring is flat. */
typedef struct {
    const SvVec3 *points;  /* `along` rings of `around` */
    const double *weights; /* positive, one for each point; NULL for all 1 */
    int around, along;     /* at least 3 each */
    bool is_torus;
} SvNurbs;

/* Samples each span 2 ^ `level` times each way. Neighbouring spans share their vertices. */
SvMesh *sv_mesh_new_nurbs(const SvNurbs *nurbs, int level);

/* Control points, with no triangles, whose surfaces are close to a sphere and to a torus about Z. */
SvMesh *sv_nurbs_sphere_points(double radius, int around, int along);
SvMesh *sv_nurbs_torus_points(double ring_radius, double tube_radius, int around, int along);
