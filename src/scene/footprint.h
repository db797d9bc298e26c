/* Where parallel rays can meet a scene, so that none are spent on the space between far-flung parts. */
#pragma once

#include "scene/scene.h"

/* Equal rectangles in the plane through the origin that `right` and `up` span. */
typedef struct {
    SvVec3 right, up;
    SvVec2 cell_size;
    GArray *corners; /* SvVec2: the lowest of each cell */
} SvFootprint;

/* At least `least_cells` cells, and fewer than four times that; none for an empty scene. The two directions
 * are of unit length, and at right angles. */
SvFootprint sv_footprint_of(const SvScene *scene, SvVec3 right, SvVec3 up, guint least_cells);
void sv_footprint_clear(SvFootprint *footprint);
