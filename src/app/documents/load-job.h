/* Reads one file on a thread of its own. It emits "finished" on the UI thread, even when it was cancelled. */
#pragma once

#include "app/documents/load-options.h"
#include "formats/load.h"
#include "scene/scene.h"

#define SV_TYPE_LOAD_JOB (sv_load_job_get_type())
G_DECLARE_FINAL_TYPE(SvLoadJob, sv_load_job, SV, LOAD_JOB, GObject)

/* Both return a job that has started. The options are copied. */
SvLoadJob *sv_load_job_new(const char *path, const SvLoadOptions *options);
SvLoadJob *sv_load_job_new_example(const char *name);

/* NULL for an example. */
const char *sv_load_job_get_path(SvLoadJob *self);

const SvLoadOptions *sv_load_job_get_options(SvLoadJob *self);

/* The name of the file, or the title of the example. */
char *sv_load_job_title(SvLoadJob *self);

double sv_load_job_get_fraction(SvLoadJob *self);

void sv_load_job_cancel(SvLoadJob *self);
bool sv_load_job_is_cancelled(SvLoadJob *self);

/* For a finished job. Of the document and the error, one is NULL. */
const SvDocument *sv_load_job_get_document(SvLoadJob *self);
const GError *sv_load_job_get_error(SvLoadJob *self);
const SvLoadReport *sv_load_job_get_report(SvLoadJob *self);

/* What evaluating a .scad or a .csg found. Other files are not evaluated here, and have none. */
const SvNote *sv_load_job_get_notes(SvLoadJob *self, size_t *count);
