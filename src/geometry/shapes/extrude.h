/* Sweeps resolved regions into solids, with the vertices and diagonals that OpenSCAD gives them. */
#pragma once

#include "geometry/planar/region.h"

typedef struct {
    double height; /* from z = 0; positive */
    double twist;  /* in degrees, clockwise seen from above */
    SvVec2 scale;  /* at the top; not negative */
    int slices;    /* at least 1 */
} SvExtrusion;

SvMesh *sv_mesh_new_extrusion(const SvRegion *region, const SvExtrusion *extrusion);

/* Turns the region about Z, with its Y as the height, from the angle `start` on. It must lie on one side of
 * x = 0. Less than a full turn is capped. */
SvMesh *sv_mesh_new_revolution(const SvRegion *region, double start, double degrees, int steps);
