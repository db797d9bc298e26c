/* The readers behind formats/mesh/mesh-file.h. Each gives the mesh as the file has it, with no repair. */
#pragma once

#include "formats/mesh/mesh-builder.h"

/* A soup, with three vertices of its own for each triangle. */
SvMesh *sv_stl_parse(GBytes *bytes, const SvMeshSource *source, GError **error);

/* Checks the triangle limit from the `start` of a file of `size` bytes. */
bool sv_stl_check_start(GBytes *start, size_t size, const SvMeshSource *source, GError **error);

SvMesh *sv_obj_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
SvMesh *sv_off_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
SvMesh *sv_ply_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
