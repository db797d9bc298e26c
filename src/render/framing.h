/* Viewpoints that show a whole solid. */
#pragma once

#include "scene/scene.h"

#define SV_DEFAULT_FOV 30.0

/* The direction from the target to the eye for "front", "back", "left", "right", "top", "bottom", "isometric"
 * or "default". Returns false for any other name. */
bool sv_standard_view(const char *name, SvVec3 *direction);

/* Keeps the direction and the projection of `viewpoint`, and moves it so that `bounds` fill a picture of this
 * width over height, with a margin. Empty bounds frame a small region about the origin. */
SvViewpoint sv_viewpoint_fit(const SvViewpoint *viewpoint, SvBounds bounds, double aspect);

/* The same for a set of points, such as sv_extent_sample() gives. */
SvViewpoint sv_viewpoint_fit_points(const SvViewpoint *viewpoint, const SvVec3 *points, size_t count,
                                    double aspect);

/* The same, but it keeps the target too. With `turning`, the points stay in the picture during a whole turn
 * about the vertical through the target. */
SvViewpoint sv_viewpoint_fit_about(const SvViewpoint *viewpoint, const SvVec3 *points, size_t count,
                                   double aspect, bool turning);

/* The default direction and field of view, fitted. */
SvViewpoint sv_viewpoint_default(SvBounds bounds, double aspect);

/* Turns the eye about the vertical through the target. */
SvViewpoint sv_viewpoint_turn(const SvViewpoint *viewpoint, double degrees);
