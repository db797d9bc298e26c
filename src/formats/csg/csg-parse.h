/* Parses the text of a .csg file. */
#pragma once

#include "formats/csg/csg-file.h"
#include "formats/csg/csg-tree.h"

SvCsgTree *sv_csg_parse(const char *text, const SvCsgSource *source, GError **error);
