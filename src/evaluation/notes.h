/* Gathers the notes of a scene. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

typedef struct {
    GArray *notes; /* SvNote; NULL while there is none */
} SvNotes;

/* A note that says the same as an earlier one is not added. `node` is NULL for the whole document. */
void sv_notes_add(SvNotes *notes, const SvNode *node, const char *cause, bool is_fault);

/* The remarks of a product that was made for `node`. Those of a ghost are never faults. */
void sv_notes_add_remarks(SvNotes *notes, const SvEvaluator *evaluator, const SvNode *node,
                          const SvProduct *product, bool is_ghost);

/* Hands them over to a scene that is not yet shared. */
void sv_notes_give(SvNotes *notes, SvScene *scene);
