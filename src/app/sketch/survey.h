/* Finds on other threads what is too slow for an editor to find at once: its surroundings, which take the
 * exact kernel, and the region of a large sketch. */
#pragma once

#include "app/sketch/editor.h"

/* Each goes to the open editor when it is ready, unless the new cancellable that this returns is cancelled
 * first. */
GCancellable *sv_sketch_survey(SvSketchEditor *editor);
