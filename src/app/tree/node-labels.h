/* What nodes are called and how they are pictured in the window. */
#pragma once

#include "model/node.h"

/* Whether the node links a mesh that could not be read. */
bool sv_node_is_missing(const SvNode *node);

/* Whether it holds what a file held, and so can be linked to one. */
bool sv_node_is_imported(const SvNode *node);

/* These return new strings. The title ignores the node's name; the summary may be empty. */
char *sv_kind_icon_name(SvNodeKind kind);
char *sv_node_icon_name(const SvNode *node);
char *sv_node_default_title(const SvNode *node);
char *sv_node_summary(const SvNode *node);
