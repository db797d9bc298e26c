/* Finds the corner, edge, circle or face of the result that is near the pointer. Booleans make corners that
 * no mesh holds, so they are found from the planes that nearby rays meet, and confirmed by probing the solid
 * around them. */
#pragma once

#include "render/camera.h"

typedef enum {
    SV_LANDMARK_POINT, /* on something curved, or placed freely */
    SV_LANDMARK_FACE,
    SV_LANDMARK_EDGE,
    SV_LANDMARK_CORNER,
    SV_LANDMARK_CIRCLE,
} SvLandmarkKind;

typedef struct {
    SvLandmarkKind kind;
    SvVec3 point;     /* of a circle, its centre */
    SvVec3 direction; /* of unit length: a face's normal, the run of an edge, or a circle's axis */
    double radius;    /* 0 but for a circle */

    bool has_wall;  /* it was picked on a surface, and not at an edge */
    SvVec3 wall[2]; /* from there, square to the surface, to where the material ends */
} SvLandmark;

/* The visible corner within about ten pixels of `at`. Or else the circle of a rim, a hole or a round wall
 * there, or else an edge, or else the face under it. The caster was made from `scene`. */
bool sv_landmark_find(SvCaster *caster, const SvScene *scene, const SvCamera *camera, SvVec2 at,
                      SvLandmark *landmark);

/* The very point under `at`. */
bool sv_landmark_find_point(SvCaster *caster, const SvCamera *camera, SvVec2 at, SvLandmark *landmark);
