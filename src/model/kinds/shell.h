/* A shell is its solids, hollowed to a wall. */
#pragma once

#include "geometry/shapes/walls.h"
#include "model/shape.h"

/* The faces that get no wall. */
typedef enum {
    SV_OPEN_NONE,
    SV_OPEN_TOP,
    SV_OPEN_BOTTOM,
    SV_OPEN_FRONT,
    SV_OPEN_BACK,
    SV_OPEN_LEFT,
    SV_OPEN_RIGHT,
    SV_OPEN_TOP_AND_BOTTOM,
    SV_OPEN_FRONT_AND_BACK,
    SV_OPEN_LEFT_AND_RIGHT,
} SvOpening;

extern const SvFieldChoice sv_opening_choices[];

SvWallParams sv_shell_wall_params(const SvShape *shape);
