/* Has an installed OpenSCAD run a model's code, in place of our own interpreter. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "formats/load-report.h"
#include "language/run.h"

/* `path` is the request's, as the user named it. Its numbers have six digits, and its nodes no origins. */
SvCsgTree *sv_run_externally(const char *program, const SvRunRequest *request, const char *path,
                             SvLoadReport *report, GError **error);
