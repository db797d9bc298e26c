/* Finds how deep a hole or an extruded sketch has to be to go through. */
#pragma once

#include "evaluation/evaluation.h"

/* A copy of the document in which each hole that is not blind has the depth that takes it through what the
 * nearest difference cuts with it, or the document itself when they all have. Other such holes count as
 * filled. A hole that meets nothing keeps its depth. The same goes for the height of a sketch that goes
 * through everything. It blocks, and any thread may call it. */
SvDocument *sv_document_fit_holes(const SvDocument *document, const SvSceneParams *params);
