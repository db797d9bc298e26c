/* Keeps attached nodes on their faces. sv_scene_new() does this by itself; it is for whoever needs the nodes
 * where the scene has them. */
#pragma once

#include "evaluation/evaluation.h"

/* A copy of the document in which every attachment has its present frame and state, and every through hole
 * its depth, or the document itself when they all have. It makes the recipes whose faces are needed, so it
 * blocks; any thread may call it. */
SvDocument *sv_document_follow_faces(const SvDocument *document, const SvSceneParams *params);

/* The excerpt of the parameters' `only` nodes, as in model/excerpt.h. Those whose faces are left out stay
 * where the whole document has them at the parameters' time. */
SvDocument *sv_document_new_followed_excerpt(const SvDocument *document, const SvSceneParams *params,
                                             GError **error);
