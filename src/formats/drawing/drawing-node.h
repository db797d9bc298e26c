/* Fills the nodes that link a drawing or a height map from their files, as their fields say. */
#pragma once

#include "formats/load-report.h"
#include "model/node.h"

/* Each reads `node->source` into a node that is not yet shared. After an error the node is as it was.
 * `warnings` is as for sv_drawing_read(). */
bool sv_drawing_node_read(SvNode *node, GPtrArray *warnings, const SvProgress *progress, GError **error);
bool sv_height_map_node_read(SvNode *node, const SvProgress *progress, GError **error);

/* Either of those, by the node's kind, with warnings for `report`, which may be NULL. */
bool sv_linked_node_read(SvNode *node, const SvProgress *progress, SvLoadReport *report, GError **error);

/* A new drawing or height map, by `kind`, with default fields and linked to `path`. */
SvNode *sv_linked_node_new(SvNodeKind kind, const char *path, const SvProgress *progress,
                           SvLoadReport *report, GError **error);
