/* An edit sets plain values, and need not know what drives them. Where it changes a driven one it overrides
 * the driver, and its value prevails until that is settled here: keys get one more, and an expression is
 * changed or discarded, as the user chooses. */
#pragma once

#include "model/document.h"
#include "model/parameters/property.h"

typedef struct {
    const SvNode *node; /* borrowed from either document */
    SvProperty property;
    bool is_gone; /* the edit leaves no such property: it ungrouped the node, say, or changed its kind */
} SvOverride;

/* The expressions (SvOverride) that an edit overrides. Deleting a node overrides none. */
GArray *sv_overrides_list(const SvDocument *before, const SvDocument *after);

/* Gives each property whose keys are overridden a key at `time`, and resolves the draft then. */
void sv_edit_settle_keys(SvDocument *draft, double time);

/* The ways to settle the expressions. Each gives a new document, or NULL where it cannot give what the edit
 * did: with plain values in their place; with the difference added to each; with another value of one
 * parameter, whose name the caller frees. */
SvDocument *sv_overrides_discard(const SvDocument *after, const GArray *overrides);
SvDocument *sv_overrides_add_differences(const SvDocument *after, const GArray *overrides);
SvDocument *sv_overrides_change_parameter(const SvDocument *after, const GArray *overrides, double time,
                                          char **name);
