/* What the kernel is asked to make: a formula, and the surfaces of its leaves. */
#pragma once

#include "solid/formula.h"
#include "solid/repeats.h"

/* The surfaces of some consecutive leaves of the formula, which share their vertices. */
typedef struct {
    uint32_t first_leaf, leaf_count;
    SvBounds bounds; /* empty when it cannot matter */

    /* One of the scene's leaves, or all those of a deformation history; */
    const SvLeaf *leaves;
    /* or else a mesh that is in place, where a triangle's `material` counts from `first_leaf`. It is owned.
     */
    SvSolid *solid;
    bool is_painted; /* the mesh is one leaf, and its triangles keep their own materials instead */
} SvOperand;

/* Positions are measured from `origin`. */
typedef struct {
    const SvScene *scene;
    SvVec3 origin;
    SvBounds bounds;   /* holds the result */
    SvFormula formula; /* its leaves are numbered in order */
    uint32_t leaf_count;
    SV_ARRAY(SvOperand) operands;
    SvRepeats repeats; /* their operands have no bounds, and they are added to the result */
    bool keeps_paint;  /* as in SvSolidParams */
} SvProblem;

/* The scene has bounds, and is borrowed. `sections` may be NULL. */
SvProblem sv_problem_new(const SvScene *scene, const SvSections *sections, SvVec3 origin);

/* For a new problem, whose result will have this rounding. */
void sv_problem_set_repeats_aside(SvProblem *problem, double rounding);

/* The problem of a closed mesh that was made for another, and crosses itself. It takes over the solid. */
SvProblem sv_problem_new_recut(const SvProblem *other, SvSolid *solid);

void sv_problem_clear(SvProblem *problem);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvProblem, sv_problem_clear)
