/* Brings the plain values of a document up to date with what drives them. */
#pragma once

#include "model/parameters/driver.h"
#include "model/parameters/table.h"

/* A reference to a constant document whose parameters and driven properties have their values at `time`: the
 * same one, if it has them already. It shares every node and mesh that did not change, and runs only the
 * expressions whose names have new values. Whatever gets no good value keeps its last, and has a problem.
 * What an edit has overridden stays as it is; see model/parameters/overrides.h. */
SvDocument *sv_document_resolve(const SvDocument *document, double time);

/* The same in place, for a draft. */
void sv_edit_resolve(SvDocument *draft, double time);

typedef struct {
    const SvNode *node; /* borrowed; NULL for the problem of a parameter */
    char *cause;
} SvProblem;

/* An array of SvProblem, with those of the parameters first. */
GArray *sv_document_list_problems(const SvDocument *document);

/* Says which expression gave which value, before the cause of its refusal. */
void sv_explain_refused_value(GError **error, const char *expression, const SvSetting *value);
