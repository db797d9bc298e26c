/* Puts a new part into a prepared surface, for little more than the cost of copying it. */
#pragma once

#include "geometry/surface/surface.h"

/* `stock` was made from a mesh, with each triangle its own origin. The triangles of `part` take the places of
 * those with the same origins, or are new. `vertex_numbers` gives the number in the whole of each of the
 * part's vertices; new ones follow on from the stock's. No other triangle may use a vertex that moves. The
 * part has a triangle, and leaves more than SV_SEGMENT_TRIANGLES of the stock's. */
SvSurface *sv_surface_graft(const SvSurface *stock, const SvSurface *part, const uint32_t *vertex_numbers);
