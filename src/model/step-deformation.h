/* Turns the numbers of a step into the deformation of a fabric. It takes two stages, and a drag repeats only
 * the second. */
#pragma once

#include "geometry/deform/deformation.h"
#include "model/node.h"
#include "model/step.h"

/* The patch of a step that has one. The fabric has triangles. */
SvPatch *sv_step_cut(const SvStep *step, SvFabric *fabric);

/* Whether two such steps have the same patch. */
bool sv_step_cuts_alike(const SvStep *a, const SvStep *b);

SvDeformation sv_step_move_patch(const SvStep *step, SvFabric *fabric, const SvPatch *patch);

/* The deformation of any other step of a leaf. `level` is that of the fabric, when the leaf is a spline. */
SvDeformation sv_step_move_vertices(const SvNode *leaf, size_t index, const SvFabric *fabric, int level);
