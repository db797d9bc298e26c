/* Flat outlines of a scene's result, at true scale. */
#pragma once

#include "geometry/planar/region.h"
#include "solid/solid.h"

/* Where the plane meets the solid, as seen from the side that it removes: up is as near to Z as can be, or
 * for a level plane right is X, and the origin is the world's, projected. The region is empty when the plane
 * misses.
 *
 * With no `plane`, the outline from above of a solid that is the same at every height, as a 2D model's is.
 * Any other fails with SV_ERROR_INVALID.
 *
 * Outer loops run counter-clockwise, and holes clockwise. `endless` is set as by sv_solid_is_endless(). It
 * blocks, and fails as sv_solid_new() does. */
SvRegion *sv_scene_outline(const SvScene *scene, const SvSection *plane, const SvProgress *progress,
                           bool *endless, GError **error);

/* From the world to such an outline, with Z along the plane's unit `normal`. */
SvAffine sv_outline_frame(SvVec3 normal);
