/* What the history of a fused group starts from: its operands, as they are at their end. */
#pragma once

#include "geometry/deform/deformed-mesh.h"
#include "model/node.h"
#include "model/steps/fuse/signature.h"

/* All of these play the operands' steps, so no playback may be open. */

/* Equal for two groups only if the two below are. It is quick. */
SvDigest sv_operands_digest(const SvNode *group);

SvSignature sv_operands_sign(const SvNode *group);

/* Their surfaces as one, in the group's space, with those that cut turned inside out. Most of the group's
 * solid is among these triangles, and so need not be saved. Its rest bounds, by which it is mirrored, are
 * those of the largest operand that does not cut, or of all that are as large. */
SvDeformedMesh *sv_operands_gather(const SvNode *group);
