/* Turns a subtree into the mesh of its exact solid. */
#pragma once

#include "base/progress.h"
#include "model/document.h"

/* What takes the place of `node` and looks the same at `time`: a mesh leaf, or for several colours a union
 * with a leaf for each. It has the node's id, name, transform and keyframes. Blocks, on any thread. Fails for
 * what is flat, empty or endless, and as sv_solid_new() does. */
SvNode *sv_node_new_converted(const SvDocument *document, const SvNode *node, double time,
                              const SvProgress *progress, GError **error);
