/* Builds a document's nodes from a .csg tree, folding chains of transforms and dropping idle groups. */
#pragma once

#include "formats/csg/sweeps.h"

/* A converted subtree. Its transform stays apart from the node while outer ones may still fold into it. */
typedef struct {
    SvNode *node; /* not shared yet; NULL when there is nothing to show */
    SvAffine transform;
    SvBounds bounds; /* before the transform */
    double drift; /* a bound on the length of the error; unlike a box, it does not grow when it is turned */
} SvBranch;

/* Takes over the node. */
static inline SvBranch sv_branch_new(SvNode *node, SvBounds bounds)
{
    return (SvBranch){node, sv_affine_identity(), bounds, sv_vec3_length(node->error)};
}

/* The vertices of every leaf of a solid subtree, where they lie in its parent's space, as a new mesh. */
SvMesh *sv_csg_vertices(SvConversion *conversion, const SvCsgNode *node);

/* The same for all the node's operands, in its own space. */
SvMesh *sv_csg_operand_vertices(SvConversion *conversion, const SvCsgNode *node);
