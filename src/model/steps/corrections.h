/* What a long history needs besides its present surface.
 *
 * Under the confluent rule, a point is in if its winding number last rose. While the number keeps to 0 and 1,
 * that is just what the positive rule says of the present surface. The two part only where a step sweeps
 * through an overlap, or has another rule. There the step leaves a mark, which later steps wear away:
 *
 *     gained = (what the step gained, where the number was below 0) - what later steps lost
 *     lost   = (what the step lost, where the number was above 1) - what later steps gained
 *     solid  = (present surface - all that is lost) + all that is gained
 *
 * A mark is confined to a box, and made of excerpts. Whatever it holds, it holds rightly, so it does no harm
 * that the box is larger than it need be. A correction is a few neighbouring marks of one sign, which share
 * the later steps. It ends when one sweep covers all of it. */
#pragma once

#include "model/steps/piece.h"

/* A constant array of corrections, which owns them. It starts empty. */
GPtrArray *sv_corrections_new(void);

/* Whether a step within `bounds` may change them. `doubts` is as below. */
bool sv_corrections_are_near(const GPtrArray *corrections, const GArray *doubts, SvBounds bounds);

typedef struct {
    SvSweep sweep;
    SvStepRule rule;      /* neither static nor `intersect` */
    const GArray *doubts; /* the SvBounds in which a confluent step may part from the static rule */

    /* The shape before the step, if that rule is the positive one; otherwise NULL. */
    SvDeformedMesh *before;
} SvCorrectedStep;

GPtrArray *sv_corrections_new_after(const GPtrArray *corrections, const SvCorrectedStep *step);

/* `pieces` holds the present surface alone, under that static rule. */
void sv_corrections_add_pieces(const GPtrArray *corrections, GArray *pieces);
