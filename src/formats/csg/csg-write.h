/* Writes a subtree back as source that OpenSCAD can run from any folder. */
#pragma once

#include "formats/csg/conversion.h"

/* Ghosts are left out, and paths are absolute. */
void sv_csg_write(const SvConversion *conversion, const SvCsgNode *node, GString *text);

/* The value of one of the node's arguments. */
void sv_csg_write_argument(const SvCsgNode *node, const char *name, const SvCsgValue *value, GString *text);
