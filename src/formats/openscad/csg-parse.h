/* Parses the text of a .csg file. */
#pragma once

#include "formats/openscad/csg-file.h"
#include "formats/openscad/csg-tree.h"

SvCsgTree *sv_csg_parse(const char *text, const SvCsgSource *source, GError **error);
