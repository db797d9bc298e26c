/* Moves a sketch's points until its dimensions hold. */
#pragma once

#include "geometry/sketch/sketch.h"

/* Points move as little as they can. The `pinned` ones stay if the dimensions allow it, and so does the first
 * point of each figure that nothing else holds. Returns false when the dimensions contradict each other; the
 * points are then a compromise. */
bool sv_sketch_solve(SvSketch *sketch, const SvEntityId *pinned, size_t pinned_count);
