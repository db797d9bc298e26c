/* Opens any file that Selvage reads as a document. */
#pragma once

#include "formats/load-report.h"
#include "model/document.h"

/* Chooses the reader by the suffix, in any case. `options` and `report` may be NULL. It blocks, and may run
 * on any thread. */
SvDocument *sv_load(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error);
