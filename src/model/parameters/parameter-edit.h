/* The edits of parameters that reach into the expressions that use them. They work on drafts, as in
 * model/edit.h, and change nothing when they fail. */
#pragma once

#include "model/parameters/table.h"

/* How many expressions read it. */
size_t sv_document_count_uses(const SvDocument *document, const char *name);

bool sv_edit_rename_parameter(SvDocument *draft, const char *name, const char *new_name, GError **error);

/* Its expression, or else its value, takes its place wherever it is used. What then reads no parameter
 * becomes a plain value. */
bool sv_edit_remove_parameter(SvDocument *draft, const char *name, GError **error);

/* Prepares a tree from another document to be inserted. The parameters that it reads come along, but for
 * those that the draft has already; one that differs from its namesake gets a number after its name. With
 * `prefers_own`, a namesake serves however it differs. Returns the tree with those names, or NULL. */
SvNode *sv_edit_adopt(SvDocument *draft, const SvNode *tree, const SvParameterTable *parameters,
                      bool prefers_own, GError **error);
