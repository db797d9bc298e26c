/* The dual graph of a closed manifold mesh: its triangles, each joined to three others across its edges. */
#pragma once

#include "base/progress.h"
#include "geometry/half-edges.h"

#define SV_NO_TRIANGLE UINT32_MAX

typedef struct {
    const SvMesh *mesh;
    const uint32_t *twins; /* for each half-edge */

    /* For each half-edge, and equal to its twin's: how much the strip should avoid crossing it. */
    float *weights;

    const SvProgress *progress; /* once it is cancelled, every stage stops early with a useless result */
} SvDual;

/* The next half-edge that leaves the same vertex. */
static inline uint32_t sv_dual_turn(const SvDual *dual, uint32_t half_edge)
{
    return sv_half_edge_next(dual->twins[half_edge]);
}

static inline uint32_t sv_dual_neighbour(const SvDual *dual, uint32_t half_edge)
{
    return dual->twins[half_edge] / 3;
}

static inline void sv_dual_add_weight(SvDual *dual, uint32_t half_edge, float weight)
{
    dual->weights[dual->twins[half_edge]] = dual->weights[half_edge] += weight;
}

/* For loops whose `step` counts up: it asks only now and then. */
static inline bool sv_dual_is_cancelled(const SvDual *dual, size_t step)
{
    return step % 1024 == 0 && sv_progress_is_cancelled(dual->progress);
}
