/* The job that writes a document's tree as OpenSCAD source. */
#pragma once

#include "base/progress.h"
#include "evaluation/evaluation.h"

/* `path` ends in .scad, or in .csg for the tree that running that source gives. Large meshes, and the solids
 * of leaves that are deformed or cross themselves, go beside NAME.scad as NAME-mesh1.stl and so on. `params`
 * gives the time and the rule. Blocks, on any thread, and adds to `warnings` (char *). `progress` may be
 * NULL. */
bool sv_scad_export(const SvDocument *document, const SvSceneParams *params, const char *path,
                    const SvProgress *progress, GPtrArray *warnings, GError **error);
