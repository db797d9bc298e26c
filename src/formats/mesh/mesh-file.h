/* Reads a mesh file of any format. Every function blocks, on any thread. */
#pragma once

#include "formats/load-report.h"
#include "model/node.h"

/* The file as a subtree, repaired: one leaf linked to `path`, or an embedded tree for a file that has several
 * parts or moves. What was repaired goes into the leaves and into `report`. `progress` and `report` may be
 * NULL. */
SvNode *sv_mesh_file_read(const char *path, const SvProgress *progress, SvLoadReport *report, GError **error);

/* The file as one mesh with no repair, so its vertices keep the file's numbers, as deformation steps need. */
SvMesh *sv_mesh_file_read_raw(const char *path, GError **error);

/* As sv_mesh_file_read(), for contents that are in memory. `path` gives the format and names the file. */
SvNode *sv_mesh_file_parse(GBytes *bytes, const char *path, const SvProgress *progress, SvLoadReport *report,
                           GError **error);
