/* What the viewport outlines, and shows as a ghost, for a selection. */
#pragma once

#include "evaluation/evaluation.h"

/* The scene of `params->only`. A half-space that nothing bounds would fill the view, so a thin frame stands
 * in for it: in its plane, and around the solids of `shown`. */
SvScene *sv_selection_scene_new(const SvDocument *document, const SvSceneParams *params,
                                const SvScene *shown);
