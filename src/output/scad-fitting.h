/* Makes the numbers that the .scad writer works out follow the parameters too, or says where they cannot. */
#pragma once

#include "evaluation/evaluation.h"
#include "formats/openscad/scad-writer.h"

/* `text` and its `statements` (SvScadStatement) were written from `document`, which is resolved and has its
 * faces followed. Returns the new text, or NULL when `progress` cancels. For each node that does not follow
 * some parameters it has a comment, and a sentence is added to `remarks` (char *). */
char *sv_scad_fit(const SvDocument *document, const SvSceneParams *params, const char *text,
                  const GArray *statements, GPtrArray *remarks, const SvProgress *progress, GError **error);
