/* Where the result really is. A scene's bounds are loose wherever it was cut, which is no good for framing.
 */
#pragma once

#include "render/engine.h"

/* Appends points (SvVec3) of the sectioned result whose convex hull is the result's, to about a part in 300.
 * Ghosts count too, unless they dwarf the result. It draws a few small depth images on the processor, so it
 * belongs off the UI thread. `sections` may be NULL. */
void sv_extent_sample(const SvScene *scene, const SvSections *sections, GArray *points);

/* The same without the ghosts, drawn by `engine`. `points` starts empty. */
void sv_extent_sample_solid(SvEngine *engine, const SvScene *scene, const SvSections *sections,
                            GArray *points);

SvBounds sv_extent_bounds(const GArray *points);

static inline const SvVec3 *sv_extent_points(const GArray *points)
{
    return (gconstpointer)points->data;
}
