/* Prints the pairs of leaves that the coplanarity and interference styles are about. A leaf without a name is
 * known by its place among the document's leaves, from 1. */
#pragma once

#include "model/document.h"
#include "scene/findings.h"

#include <json-glib/json-glib.h>

/* One line on standard output for each SvFinding. */
void sv_findings_print(const GArray *findings, const SvDocument *document);

/* Adds an object for each to the array that is open. */
void sv_findings_add_json(const GArray *findings, const SvDocument *document, JsonBuilder *builder);
