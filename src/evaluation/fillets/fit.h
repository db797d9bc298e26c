/* Whether there is room for a fillet or a chamfer. */
#pragma once

#include "evaluation/fillets/bead.h"

/* Whether one of the beads rests on both its faces, undercuts and overhangs nothing, and leaves room for the
 * one across the face from it. Their ends have been joined and kept clear, but have not run out. */
bool sv_bead_fits(SvEdgeTracer *tracer, const SvBead *beads, size_t count, const SvBead *bead);
