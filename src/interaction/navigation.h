/* Moves a viewpoint as a user's hand does. Z stays up. */
#pragma once

#include "render/camera.h"

/* Turns the camera about `pivot`, which keeps its place in the picture. Positive angles carry the eye
 * anticlockwise about the vertical, and upward; it stops short of the poles. */
SvViewpoint sv_viewpoint_orbit(const SvViewpoint *viewpoint, SvVec3 pivot, double around, double upward);

SvViewpoint sv_viewpoint_shift(const SvViewpoint *viewpoint, SvVec3 offset);

/* Shows `factor` times as much about `anchor`, which is ahead of the eye and keeps its place in the picture.
 */
SvViewpoint sv_viewpoint_zoom(const SvViewpoint *viewpoint, SvVec3 anchor, double factor);

/* Looks at the same target from as far away. `direction` runs from the target to the eye. */
SvViewpoint sv_viewpoint_look_from(const SvViewpoint *viewpoint, SvVec3 direction);

/* What is at the target keeps its size. */
SvViewpoint sv_viewpoint_with_projection(const SvViewpoint *viewpoint, bool orthographic);

/* Draws an orthographic eye back until `bounds` lie ahead of it. That changes nothing else in the picture. */
SvViewpoint sv_viewpoint_clear_of(const SvViewpoint *viewpoint, SvBounds bounds);

/* Keeps the direction and the projection, and shows all of a scene in a viewport of this size, clear of the
 * controls at its edges. It measures the result, so it belongs off the UI thread. */
SvViewpoint sv_viewpoint_show(const SvViewpoint *viewpoint, const SvScene *scene, const SvSections *sections,
                              int width, int height);

/* Part of the way from one viewpoint to another, swinging about the target, with the projection of the
 * second. */
SvViewpoint sv_viewpoint_mix(const SvViewpoint *from, const SvViewpoint *to, double fraction);
