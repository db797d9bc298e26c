/* The place in a document where a gesture puts its step. */
#pragma once

#include "interaction/drag.h"
#include "model/steps/step.h"

typedef struct {
    SvNode *original; /* the leaf as the document has it */
    SvNode *leaf;     /* readied for steps, and without the new one */
    size_t index;     /* of the new step */
    SvAffine to_world, to_leaf;
} SvStepSite;

/* Points a zeroed or used site at a leaf that is seen at `time` under `to_world`. While the leaf stays the
 * same, so does the work on its history. Returns false for a node that cannot take a step. */
bool sv_step_site_set(SvStepSite *site, const SvNode *node, const SvAffine *to_world, double time);
void sv_step_site_clear(SvStepSite *site);

/* A new leaf that has the step. */
SvNode *sv_step_site_leaf(const SvStepSite *site, const SvStep *step);

/* The length in the world of one in the leaf, on average over all directions. */
double sv_step_site_scale(const SvStepSite *site);

/* The `displacement` of a drag in the leaf's space, with no more digits than the pointer can choose. */
SvVec3 sv_step_site_offset(const SvStepSite *site, const SvDrag *drag, SvVec3 displacement);

/* The time at which a step of a leaf ends: INFINITY when the document ends then too. */
double sv_step_end_time(const SvDocument *document, const SvNode *leaf, size_t index);

/* Rounds to the power of ten at or below `precision`, so that the number is short in a file. */
double sv_round_to(double value, double precision);
SvVec3 sv_vec3_round_to(SvVec3 value, double precision);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvStepSite, sv_step_site_clear)
