/* What a long history needs besides its present surface.
 *
 * Under the confluent rule, a point is in if its winding number last rose. While the number keeps to 0 and 1,
 * that is just what a static rule says of the present surface. The two can differ only where a step has swept
 * through an overlap, or has had another rule. A correction is a box around such a place, with the sweeps
 * that have passed through it since. Whatever they touch within the box, they decide rightly, so it does no
 * harm that a box is larger than it need be. It ends when one sweep covers all of it. */
#pragma once

#include "model/steps/piece.h"

/* A constant array of corrections, which owns them. It starts empty. */
GPtrArray *sv_corrections_new(void);

/* Whether a step within `bounds` may change them. `doubts` is as below. */
bool sv_corrections_are_near(const GPtrArray *corrections, const GArray *doubts, SvBounds bounds);

/* The corrections after one more step, whose rule is neither static nor `intersect`. `doubts` holds the
 * SvBounds in which a confluent step may part from the static rule. */
GPtrArray *sv_corrections_new_after(const GPtrArray *before, const GArray *doubts, const SvSweep *sweep,
                                    SvStepRule rule);

/* `pieces` holds the present surface alone, under that static rule. */
void sv_corrections_add_pieces(const GPtrArray *corrections, GArray *pieces);
