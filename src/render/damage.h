/* The part of a picture that an edit can have changed.
 *
 * A leaf is out along every ray that misses its bounds. So when two scenes have one tree and differ in some
 * leaves, they look the same outside the footprints of those leaves, old and new. */
#pragma once

#include "render/picture.h"

/* Outside this rectangle the two pictures differ by rounding at most. It is all of `after` unless only leaves
 * changed, and the look is one in which a pixel depends on nearby rays alone. It may be empty. */
SvRect sv_picture_damage(const SvPicture *before, const SvPicture *after);
