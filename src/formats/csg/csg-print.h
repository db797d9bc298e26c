/* Writes a tree as a .csg file, laid out as OpenSCAD does, but with every digit of its numbers. */
#pragma once

#include "formats/csg/csg-tree.h"

/* Files that the tree names by absolute paths become relative to `path`. After a failure an older file is
 * whole. */
bool sv_csg_save(const SvCsgTree *tree, const char *path, const SvProgress *progress, GError **error);
