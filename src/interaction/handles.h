/* Where the handles of a selection or a section plane are, and which one is under the pointer. They keep one
 * size on the screen. */
#pragma once

#include "interaction/grip.h"
#include "render/camera.h"

enum {
    SV_MAX_HANDLES = 7,
    SV_MAX_HANDLE_POINTS = 65,
};

typedef enum {
    SV_TRANSFORM_MOVE,
    SV_TRANSFORM_ROTATE,
    SV_TRANSFORM_SCALE,
} SvTransformMode;

typedef enum {
    SV_HANDLE_ARROW,   /* slides along `direction` */
    SV_HANDLE_TILE,    /* slides in the plane of `across` */
    SV_HANDLE_RING,    /* turns about `direction` */
    SV_HANDLE_SIDE,    /* pulls a side of the box along `direction`, while `base` stays */
    SV_HANDLE_UNIFORM, /* scales about `anchor` */
} SvHandleKind;

typedef struct {
    SvHandleKind kind;
    int axis; /* of the frame that `direction` lies along */
    SvVec3 anchor, base;
    SvVec3 direction, across[2]; /* of unit length, at right angles */
    double size;                 /* of an arrow or a ring, in the world */
    int round_axes;              /* for a side that is a radius: so many axes stretch with it */

    /* The numbers that the grid makes round: coordinates along `direction`, or for a tile along `across`; for
     * a side, the length or the radius. */
    double readings[2];
} SvHandle;

/* Leaves out the handles that cannot be dragged from this camera. Scaling always follows the grip's own axes.
 * Returns how many there are. */
size_t sv_handles_for_grip(const SvGrip *grip, SvTransformMode mode, bool own_axes, const SvCamera *camera,
                           SvHandle handles[SV_MAX_HANDLES]);

/* The rectangle in which a section plane is drawn about `bounds`, and its arrow, which stands on an edge that
 * runs along `across[0]`. Returns false when the arrow cannot be dragged from this camera. */
bool sv_handle_for_section(const SvSection *section, SvBounds bounds, const SvCamera *camera,
                           SvVec3 corners[4], SvHandle *handle);

/* An arrow along a unit direction, in the colour of `axis`. Returns false when it cannot be dragged from this
 * camera. */
bool sv_handle_for_axis(SvVec3 anchor, SvVec3 direction, int axis, const SvCamera *camera, SvHandle *handle);

/* The line that draws a handle: one point for a knob, a closed loop for a tile. Returns how many points. */
size_t sv_handle_outline(const SvHandle *handle, const SvCamera *camera, SvVec3 points[SV_MAX_HANDLE_POINTS]);

/* NULL when none is near. */
const SvHandle *sv_handles_find(const SvHandle *handles, size_t count, const SvCamera *camera, SvVec2 at);

/* The direction in which the camera sees a point, and the length that a pixel shows there. */
SvVec3 sv_camera_sight(const SvCamera *camera, SvVec3 point);
double sv_camera_pixel_size_near(const SvCamera *camera, SvVec3 point);
