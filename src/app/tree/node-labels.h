/* What nodes are called and how they are pictured in the window. */
#pragma once

#include "model/node.h"

/* Reads the word for a kind in the target of an action, such as "box" or "linear-array". */
bool sv_kind_from_target(const char *target, SvNodeKind *kind);

/* Translated. */
const char *sv_kind_label(SvNodeKind kind);

/* Whether the node links a mesh that could not be read. */
bool sv_node_is_missing(const SvNode *node);

/* These three return new strings. The title ignores the node's name; the summary may be empty. */
char *sv_node_icon_name(const SvNode *node);
char *sv_node_default_title(const SvNode *node);
char *sv_node_summary(const SvNode *node);
