/* Draws the entities of a DXF file. */
#pragma once

#include "formats/drawing/dxf-records.h"
#include "geometry/planar/path.h"

/* A new path with a chain for each curve on the chosen layer, moved and scaled as the options say. */
SvPath *sv_dxf_draw(const SvReading *reading, const SvDxfFile *file, GError **error);
