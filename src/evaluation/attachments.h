/* Keeps attached nodes on their faces. sv_scene_new() does this by itself; it is for whoever needs the nodes
 * where the scene has them. */
#pragma once

#include "evaluation/evaluation.h"

/* A copy of the document in which every attachment has its present frame and state, and every through hole
 * its depth, or the document itself when they all have. It makes the recipes whose faces are needed, so it
 * blocks; any thread may call it. */
SvDocument *sv_document_follow_faces(const SvDocument *document, const SvSceneParams *params);
