/* Frustum and back-face culling of the segments of a leaf's surface, for one tile. */
#pragma once

#include "geometry/surface/front.h"
#include "render/gl/gl-scene.h"

/* Moves the front of the leaf in `slot` to the pixels of `rect`, and returns the SvTriangleRange to draw.
 * `with_backs` keeps the back faces that the leaf hides. */
const GArray *sv_gl_cull_segments(SvFront *front, const SvGlScene *gl_scene, uint32_t slot, SvRect rect,
                                  bool with_backs);
