/* Runs OpenSCAD source for a test, and keeps all that came of it. */
#pragma once

#include "formats/openscad/scad-file.h"

typedef struct {
    SvCsgTree *tree; /* NULL after an error */
    GError *error;
    SvLoadReport *report;
    char *echoes;   /* without their prefix, with "; " between them */
    char *warnings; /* a line each */
} SvTestRun;

/* Writes `text` to model.scad in the scratch folder, and runs that. `options` may be NULL. */
SvTestRun sv_test_run_scad(const char *text, const SvLoadOptions *options);
void sv_test_run_clear(SvTestRun *run);

/* Fails the test unless the source runs, and echoes just this. */
void sv_test_assert_echoes(const char *text, const SvLoadOptions *options, const char *echoes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvTestRun, sv_test_run_clear)
