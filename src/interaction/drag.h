/* Turns the pointer's movement on a handle into a motion of the world, snapped. Faces win over the grid. */
#pragma once

#include "interaction/handles.h"
#include "interaction/snapper.h"

typedef struct {
    bool grid, angles, faces;
} SvSnapping;

/* The step that lengths snap to where a pixel shows `pixel_size`: 1 or 5 times a power of ten. */
double sv_grid_step(double pixel_size);

typedef struct {
    SvAffine map; /* from where things were when the drag began */

    /* An arrow's distance, a tile's two, a ring's degrees, a side's new length or radius, or a factor. */
    double amounts[2];

    SvFlush flush[2];
    int flush_count;
} SvMotion;

typedef struct {
    SvHandle handle;
    SvCamera camera;
    SvVec2 start;
    SvSnapper *snapper; /* borrowed */
    double degrees;     /* of a ring, before snapping, counting whole turns */
    SvMotion motion;
} SvDrag;

SvDrag sv_drag_begin(const SvHandle *handle, const SvCamera *camera, SvVec2 at, SvSnapper *snapper);

/* Sets drag->motion, unless the pointer is past the horizon. Returns whether its map changed. */
bool sv_drag_update(SvDrag *drag, SvVec2 at, SvSnapping snapping);

bool sv_drag_has_moved(const SvDrag *drag);

/* A new document, in which the drag has carried the grip that it began on. */
SvDocument *sv_drag_apply(const SvDrag *drag, const SvGrip *grip);

/* The unit direction from the middle of a ring to where it was taken hold of. */
SvVec3 sv_drag_first_spoke(const SvDrag *drag);
