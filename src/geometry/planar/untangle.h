/* Makes a resolved region of what Clipper returns.
 *
 * Clipper finds the right edges. But where any coincide or touch, it may join them into a loop that crosses
 * itself, leave a border of no width, or turn a part inside out, which about one in 300 piles of rectangles
 * on a lattice shows. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* Frees `rough`, and passes on NULL. Unless `had_touches`, loops that touch nowhere are trusted. */
SvRegion *sv_region_untangle(SvRegion *rough, bool had_touches, const SvProgress *progress, GError **error);
