/* The solid under a grid of heights, with the triangles that OpenSCAD's surface() gives it. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    double *heights; /* row by row, along X; samples are one unit apart */
    size_t columns, rows;
    SvVec2 origin; /* of the first sample */
    double floor;  /* the height of the underside */
} SvTerrain;

/* Empty with fewer than two columns or rows. */
SvMesh *sv_mesh_new_terrain(const SvTerrain *terrain);
