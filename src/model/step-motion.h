/* Turns the numbers of a step into the motion of a sheet. It takes two stages, and a drag repeats only the
 * second. */
#pragma once

#include "geometry/deform/motion.h"
#include "model/node.h"
#include "model/step.h"

/* The patch of a step that has one. The sheet has triangles. */
SvPatch *sv_step_cut(const SvStep *step, SvSheet *sheet);

/* Whether two such steps have the same patch. */
bool sv_step_cuts_alike(const SvStep *a, const SvStep *b);

SvMotion sv_step_move_patch(const SvStep *step, SvSheet *sheet, const SvPatch *patch);

/* The motion of any other step of a leaf. `level` is that of the sheet, when the leaf is a spline. */
SvMotion sv_step_move_vertices(const SvNode *leaf, size_t index, const SvSheet *sheet, int level);
