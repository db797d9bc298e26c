/* Flat outlines of a scene's result, at true scale. Outer loops run counter-clockwise, and holes clockwise.
 * Both functions block, and fail as sv_solid_new() does. */
#pragma once

#include "geometry/planar/region.h"
#include "solid/solid.h"

/* Where the plane meets the solid, as seen from the side that it removes. Up is as near to Z as can be, or
 * for a level plane, right is X; the origin is the world's, projected. The region is empty when the plane
 * misses. */
SvRegion *sv_scene_outline_section(const SvScene *scene, const SvSection *plane, const SvProgress *progress,
                                   GError **error);

/* The outline from above of a solid that is the same at every height, as a 2D model's is. Any other fails
 * with SV_ERROR_INVALID. */
SvRegion *sv_scene_outline_prism(const SvScene *scene, const SvProgress *progress, GError **error);
