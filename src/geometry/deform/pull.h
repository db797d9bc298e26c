/* The way that the magnet carries what it holds: in a straight line, or along the arc that leaves the surface
 * at a right angle and turns the held part with it. */
#pragma once

#include "geometry/vector.h"

typedef struct {
    SvVec3 offset;
    SvVec3 pivot, axis; /* of the arc */
    double radians;     /* 0 for a straight pull */
} SvPull;

SvPull sv_pull_straight(SvVec3 offset);

/* Takes `anchor`, where the surface has the unit `normal`, to anchor + offset. */
SvPull sv_pull_curved(SvVec3 anchor, SvVec3 normal, SvVec3 offset);

/* How far a point moves if it lies `aside` further from the axis of the arc than the anchor does. */
double sv_pull_path_length(const SvPull *pull, double aside);

/* How far a point has moved after the given share of the way. */
SvVec3 sv_pull_displacement(const SvPull *pull, SvVec3 point, double share);
