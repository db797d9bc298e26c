/* Level planes as the camera sees them, and the grid and axes on the one through the origin. */
#pragma once

#include "render/paint/samples.h"

/* The camera never rolls, so a row of the picture meets a level plane in a straight line at one depth. */
typedef struct {
    SvVec2 start, step; /* the point at picture x is start + x step */
    double depth;
} SvGroundRow;

/* Where the row at picture coordinate `y` meets z = `height`. Returns false if that is not ahead of the eye.
 */
bool sv_ground_row(const SvCamera *camera, double height, double y, SvGroundRow *row);

typedef struct {
    SvCamera camera;
    SvVec2 centre;      /* the grid fades out around it, */
    double radius;      /* and is gone this far away */
    double spacing;     /* of the finest lines: a power of ten. Every tenth line is stronger */
    float fine, coarse; /* their opacities */
    float width;        /* in pixels */
} SvGrid;

/* `camera` has the picture's pixels, and `scale` is as in SvPicture. */
SvGrid sv_grid_new(const SvCamera *camera, const SvViewpoint *viewpoint, double scale);

/* Adds the grid and the axes to `count` pixels from (x, y): over the solid where they are nearer than
 * `depths`, and under it elsewhere. Successive pixels' depths are `stride` apart. */
void sv_grid_paint(const SvGrid *grid, int x, int y, int count, const float *depths, int stride,
                   SvPixel *pixels);
