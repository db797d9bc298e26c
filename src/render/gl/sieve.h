/* Decides which segments of a leaf's surface a tile can do without. */
#pragma once

#include "geometry/surface/front.h"
#include "render/gl/stage.h"

/* Moves the front of the leaf in `slot` to the pixels of `rect`, and returns the SvRun to draw. */
const GArray *sv_gl_sieve(SvFront *front, const SvGlStage *stage, uint32_t slot, SvGlRect rect);
