/* Runs a model in OpenSCAD's language. docs/contributing/language.md says how. */
#pragma once

#include "language/host.h"
#include "language/parameter.h"
#include "language/source-cache.h"

#include <gio/gio.h>

typedef struct {
    const char *text; /* its lines end in "\n" */
    const char *path; /* absolute: where the text is from; may be NULL */
    SvHost *host;

    /* Assignments such as "width=40", ending in NULL, which replace the model's. Each may be NULL. */
    const char *const *definitions; /* as OpenSCAD's -D: they reach used files too */
    const char *const *settings;    /* as its Customizer; they come after the definitions */

    double time;   /* $t */
    bool preview;  /* $preview */
    bool is_newer; /* follow the development versions, as happens anyway for syntax that only they accept */

    bool only_compiles;
    GPtrArray *parameters;     /* SvParameter *, whose current values are filled in; may be NULL */
    SvSourceCache *sources;    /* may be NULL */
    GCancellable *cancellable; /* may be NULL */
    int64_t step_limit;        /* 0 means SV_MAX_STEPS */
} SvRunRequest;

/* $vpr, $vpt, $vpd and $vpf. */
typedef struct {
    double rotation[3], target[3], distance, fov;
} SvScadCamera;

typedef struct {
    GError *error;          /* the cause alone; NULL when it ran */
    SvOrigin *error_origin; /* may be NULL */
    bool has_compiled;
    bool is_newer;     /* it followed the development versions */
    size_t node_count; /* that it began */
    bool uses_time, uses_preview;
    bool sets_camera;
    SvScadCamera camera;
} SvRunOutcome;

/* It blocks, and may be called on any thread. The work is done on another, whose stack is large enough for
 * the limits. */
SvRunOutcome sv_run(const SvRunRequest *request);
void sv_run_outcome_clear(SvRunOutcome *outcome);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvRunOutcome, sv_run_outcome_clear)
