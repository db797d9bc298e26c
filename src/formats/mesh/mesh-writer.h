/* Writes a mesh as binary STL, OBJ or 3MF, in millimetres. */
#pragma once

#include "geometry/mesh.h"

/* The suffix chooses the format. `colours`, which only 3MF keeps, is NULL or has 0xRRGGBBAA for each
 * triangle. After a failure an older file is whole. */
bool sv_mesh_write(const SvMesh *mesh, const uint32_t *colours, const char *path, GError **error);
