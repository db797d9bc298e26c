/* Says in OpenSCAD what it has no statement for: rounded solids, holes, shells and splits. They become calls
 * of modules, which follow a Customizer's values as the document does. */
#pragma once

#include "model/node.h"

/* A new pattern for the node's statement, as sv_shape_fill_in() takes. NULL when the node can be written only
 * as a mesh. `reach` is further than any of the model is from the node. */
char *sv_scad_shape_pattern(const SvNode *node, double time, double reach);

/* Appends the modules that statements for this tree may call. */
void sv_scad_write_shape_modules(const SvNode *root, GString *text);
