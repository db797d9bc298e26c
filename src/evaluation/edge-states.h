/* Finds which edges of a document's fillets and chamfers are lost or cramped, so that they can be marked. */
#pragma once

#include "evaluation/evaluation.h"

/* A copy of the document in which every edge has its present state, or the document itself when they all
 * have. It blocks, though not for long after sv_scene_new(); any thread may call it. */
SvDocument *sv_document_check_edges(const SvDocument *document, const SvSceneParams *params);
