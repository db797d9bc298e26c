/* Finds the corner or edge of the result that is near the pointer. Booleans make corners that no mesh holds,
 * so they are found from the planes that nearby rays meet, and confirmed by probing the solid around them. */
#pragma once

#include "render/camera.h"

typedef enum {
    SV_LANDMARK_FACE,
    SV_LANDMARK_EDGE,
    SV_LANDMARK_CORNER,
} SvLandmarkKind;

typedef struct {
    SvLandmarkKind kind;
    SvVec3 point;
} SvLandmark;

/* The visible corner within about ten pixels of `at`, or else an edge, or else the face under it. */
bool sv_landmark_find(SvCaster *caster, const SvCamera *camera, SvVec2 at, SvLandmark *landmark);
