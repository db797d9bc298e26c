/* A scene's tree, in a form that can be pruned to what matters within one cell of space. It has each leaf's
 * winding number at one point of that cell. */
#pragma once

#include "scene/scene.h"
#include "solid/array.h"

/* What is at a point: 0 for nothing, or else 1 more than the first leaf that has the material's colour. */
typedef int32_t SvMaterial;

#define SV_MIXED_MATERIALS (-1)

/* Gates are in preorder, as the scene's nodes are. An intersection may have only negated children, or none.
 */
typedef struct {
    SvOperator operation;
    SvRule rule;
    bool negated;
    bool colours; /* it may decide the material, so it matters even where it is in throughout */
    uint32_t end, leaf;
    int32_t winding;

    /* Of a leaf, or of a group in which all are alike; otherwise 0. Of the gates that give material at a
     * point, the one with the highest rank shows. */
    SvMaterial material;
    uint32_t rank;
} SvGate;

typedef struct {
    SvGate *gates; /* free them with g_free() */
    uint32_t count;
} SvFormula;

/* Takes `section_count` more leaves away from the scene, numbered after its own: any of them, or with
 * `cutaway` only what is in all. */
SvFormula sv_formula_new(const SvScene *scene, uint32_t section_count, bool cutaway);

/* The formula for a cell in which only the leaves that are `crossed` have a surface. It has no gates when one
 * material, or none, fills the cell. Both arrays have an entry for each gate. */
SvFormula sv_formula_prune(const SvFormula *formula, const int32_t *windings, const bool *crossed);

/* Eight points are evaluated at once, a bit for each. `inside` has a byte for each gate, and those of the
 * leaves are given. It is overwritten. */
void sv_formula_evaluate(const SvFormula *formula, uint8_t *inside, SvMaterial materials[8]);

bool sv_gate_holds(const SvGate *gate, int32_t winding);
