/* Solid nodes as closed meshes, for the recipes that need a surface. Private to src/evaluation.
 *
 * A hull, a sum, a shadow and a bounding box all distribute over a union, so a union is never meshed: its
 * operands' meshes are used as they are. Only what cuts goes through the exact kernel. */
#pragma once

#include "evaluation/evaluator.h"

/* Each fills in the task's product. */
void sv_make_meshes(const SvTask *task);
void sv_make_scaling(const SvTask *task);

/* New meshes (SvMesh *), in the node's space, whose union is that of its operands. One that a transform has
 * flattened is among them. */
GPtrArray *sv_solid_operand_meshes(const SvTask *task);
