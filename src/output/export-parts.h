/* The parts of a model that get a file each. */
#pragma once

#include "model/document.h"

typedef struct {
    SvDocument *document; /* in which each split on the way keeps only this part's half */
    SvNodeId node;
    char *name; /* NULL when the user gave none */
} SvExportPart;

/* An array of SvExportPart: for the subtrees `ids`, or with none for the top-level nodes. One that is a
 * split, or is cut from one, gives a part for each half. */
GArray *sv_export_parts_list(const SvDocument *document, const SvNodeId *ids, size_t count);

/* Whether any of the top-level nodes gives halves. */
bool sv_export_parts_has_halves(const SvDocument *document);
