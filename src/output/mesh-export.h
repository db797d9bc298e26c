/* The job that writes the result of a scene to an STL, 3MF or OBJ file. */
#pragma once

#include "scene/solid-mesh.h"

/* Blocks, on any thread. Returns a translated sentence about the mesh and its accuracy, to be freed with
 * g_free(), and adds to `warnings` (char *). An empty result is an error, and no file is written. */
char *sv_mesh_export(const SvScene *scene, const char *path, const SvSolidMeshParams *params,
                     GPtrArray *warnings, GError **error);
