/* A DXF file holds loose curves. This joins those whose ends meet, as OpenSCAD does. */
#pragma once

#include "geometry/planar/path.h"

/* A new path with the open chains first. Points within about a thousandth of a millimetre are one. With
 * `rounds`, they move to multiples of 1/1024, as they do in OpenSCAD. */
SvPath *sv_path_new_joined(const SvPath *curves, bool rounds);
