/* The readers behind formats/mesh-file.h. Each gives the mesh as the file has it, with no repair. */
#pragma once

#include "formats/mesh-builder.h"

/* A soup, with three vertices of its own for each triangle. */
SvMesh *sv_stl_parse(GBytes *bytes, const SvMeshSource *source, GError **error);

SvMesh *sv_obj_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
SvMesh *sv_off_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
SvMesh *sv_ply_parse(GBytes *bytes, const SvMeshSource *source, GError **error);
