/* Writes a .csg subtree as source that OpenSCAD can read back, which its own .csg text is not always. */
#pragma once

#include "formats/csg/conversion.h"

/* Leaves out the ghosts below `node`, and adds the absolute path of each file that it reads to `files`. */
void sv_csg_write(const SvConversion *conversion, const SvCsgNode *node, GString *text, GPtrArray *files);
