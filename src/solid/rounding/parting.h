/* Makes linked shells a manifold, by drawing them apart where they share a vertex or an edge. */
#pragma once

#include "solid/rounding/shells.h"

/* Each fan of triangles gets a vertex of its own, a rounding or two into itself. It keeps `twins` up to date.
 */
void sv_shells_part(SvShells *shells, const SvSolidJob *job);

/* The unit direction in which a vertex's fan opens, given a half-edge that starts there; or zero. */
SvVec3 sv_shells_fan_direction(const SvShells *shells, uint32_t spoke);
