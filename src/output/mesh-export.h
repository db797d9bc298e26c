/* Writes the exact solid of a scene to a mesh file. */
#pragma once

#include "solid/solid.h"

/* Takes the sections, the accuracy and the progress from `params`. Blocks, on any thread, adds to `warnings`
 * (char *), and adds the number written to `triangle_count`. Of an empty result it writes no file. */
bool sv_mesh_export(const SvScene *scene, const char *path, const SvSolidParams *params,
                    size_t *triangle_count, GPtrArray *warnings, GError **error);
