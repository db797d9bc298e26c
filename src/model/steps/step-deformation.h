/* Turns the numbers of a step into the deformation of a deformed mesh. It first cuts a patch and then moves
 * it, and a drag repeats only the second. */
#pragma once

#include "geometry/deform/deformation.h"
#include "model/node.h"
#include "model/steps/step.h"

/* The patch of a step that has one. The deformed mesh has triangles. */
SvPatch *sv_step_cut(const SvStep *step, SvDeformedMesh *deformed);

/* Whether two such steps have the same patch. */
bool sv_step_cuts_alike(const SvStep *a, const SvStep *b);

SvDeformation sv_step_move_patch(const SvStep *step, SvDeformedMesh *deformed, const SvPatch *patch);

/* The deformation of any other step of a leaf. `level` is that of the deformed mesh, when the leaf is a
 * spline. */
SvDeformation sv_step_move_vertices(const SvNode *leaf, size_t index, const SvDeformedMesh *deformed,
                                    int level);
