/* Gives a node that is not yet shared a new place. */
#pragma once

#include "model/node.h"

/* These remove the noise of arithmetic from numbers that are meant to be round. */
double sv_tidy_number(double value);
SvVec3 sv_tidy_vector(SvVec3 vector);
SvAffine sv_tidy_affine(const SvAffine *affine);

/* Splits a map into scale, rotation and translation; a mirror gets a negative scale along X. Returns false,
 * leaving `placement` alone, for a shear or a singular map. */
bool sv_placement_from_affine(const SvAffine *affine, SvPlacement *placement);

/* Sets the placement. A node that has keyframes gets one at `time` instead, INFINITY meaning its last. */
void sv_node_set_placement(SvNode *node, double time, const SvPlacement *placement);

bool sv_node_has_placement_expressions(const SvNode *node);

/* Adds to its plain position, and to the expressions of that. Keyframes are left alone. */
void sv_node_translate(SvNode *node, SvVec3 by);

/* Applies `outer` after the node's transform, keeping as much as possible in the placement. It takes over the
 * reference, and returns the node, or a new union around it when keyframes or expressions stand in the way.
 */
SvNode *sv_node_carry(SvNode *node, const SvAffine *outer);

/* The same for a motion in the space of the placement, which for an attached node is the frame on its face.
 */
SvNode *sv_node_carry_in_frame(SvNode *node, const SvAffine *motion);
