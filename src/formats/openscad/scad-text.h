/* Writes values in OpenSCAD's language, so that it reads back exactly the same. */
#pragma once

#include "geometry/affine.h"

#include <glib.h>

void sv_scad_append_number(GString *text, double number);
void sv_scad_append_matrix(GString *text, const SvAffine *map);
void sv_scad_append_string(GString *text, const char *string);
