/* One operand's triangles as the faces of a body, still in its own space and numbers. */
#pragma once

#include "solid/problem.h"

/* Passing through a face against its normal adds `change` to the leaf's winding number. */
typedef struct {
    uint32_t leaf;
    int32_t change;
} SvTerm;

typedef struct {
    SvAffine placement;
    SvMesh *mesh; /* closed for each leaf, with equal vertices joined and no two faces on the same corners */
    uint32_t *links;
    SV_ARRAY(SvTerm) terms;
    SvIndices starts; /* of each face's terms, and their end. Empty when every face has the only term */

    /* Of each face, or empty when all have the only one. The material is SV_NO_INDEX unless it is painted on.
     */
    SvSolidSources sources;
    SvSolidSource only_source;
} SvBodyMesh;

SvBodyMesh sv_body_mesh_new(const SvProblem *problem, const SvOperand *operand);

/* Leaves it all zeros. */
void sv_body_mesh_clear(SvBodyMesh *body);
