/* A DXF file holds loose curves. This joins those whose ends meet, as OpenSCAD does. */
#pragma once

#include "geometry/planar/path.h"

/* OpenSCAD rounds a drawing's points to multiples of this. */
#define SV_DXF_GRID (1.0 / 1024)

/* Adding zero leaves no -0, so that equal results have equal bits. */
static inline SvVec2 sv_dxf_round(SvVec2 point)
{
    return (SvVec2){round(point.x / SV_DXF_GRID) * SV_DXF_GRID + 0,
                    round(point.y / SV_DXF_GRID) * SV_DXF_GRID + 0};
}

/* A new path with the open chains first. Points in neighbouring cells of the grid are one, and with `rounds`
 * they move onto it. */
SvPath *sv_path_new_joined(const SvPath *curves, bool rounds);
