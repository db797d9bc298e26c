/* What the steps since a static rule come to: their present surface under one rule, with corrections. */
#pragma once

#include "geometry/overlap/overlaps.h"
#include "model/steps/piece.h"

typedef struct {
    SvOverlaps *overlaps;   /* of the present surface; NULL until the summary is made */
    GPtrArray *corrections; /* see model/steps/corrections.h */
    SvRule rule;            /* that holds outside the corrections */
} SvSummary;

/* That of no steps at all, on a shape under a static rule. */
SvSummary sv_summary_new(SvDeformedMesh *deformed, SvRule rule);
void sv_summary_clear(SvSummary *summary);

/* Summarises steps on a thread of its own, while its owner plays the next ones. */
typedef struct SvSummariser SvSummariser;

/* It starts from a copy of `deformed`, which `summary` describes. */
SvSummariser *sv_summariser_new(const SvDeformedMesh *deformed, const SvSummary *summary);

/* Adds a step, whose rule is neither static nor `intersect`. The change and the summaries must be left alone
 * until the summariser is freed, which waits for `result` to be filled in. */
void sv_summariser_add(SvSummariser *summariser, const SvMeshChange *change, SvStepRule rule,
                       SvSummary *result);
void sv_summariser_free(SvSummariser *summariser);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSummariser, sv_summariser_free)
