/* Words for faces and edges. All are translated, and are to be freed. */
#pragma once

#include "model/faces/face-name.h"

/* Such as "top of Box", in the leaf's own sense of up. */
char *sv_face_label(const SvNode *root, const SvFaceName *name);
char *sv_edge_label(const SvNode *root, const SvEdgeName *name);

/* Whether the node has lost its face or one of its edges, or has an edge with no room. */
bool sv_node_has_face_trouble(const SvNode *node);
