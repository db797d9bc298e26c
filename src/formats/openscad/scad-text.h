/* Writes values in OpenSCAD's language, so that it reads back exactly the same. */
#pragma once

#include "geometry/affine.h"
#include "language/spelling.h"

void sv_scad_append_matrix(GString *text, const SvAffine *map);
