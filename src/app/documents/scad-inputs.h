/* All that a .scad is run with, besides its files: the command line's definitions, the session's parameters
 * and time, $preview, the program that runs it, and the caches that one run leaves for the next.
 *
 * Signal "changed" (gboolean): the model has to be run again. The argument is false when only the time moved.
 */
#pragma once

#include "app/documents/load-job.h"
#include "app/session.h"

#define SV_TYPE_SCAD_INPUTS (sv_scad_inputs_get_type())
G_DECLARE_FINAL_TYPE(SvScadInputs, sv_scad_inputs, SV, SCAD_INPUTS, GObject)

/* `definitions` are "name=value", for every file that the window opens, and may be NULL. */
SvScadInputs *sv_scad_inputs_new(SvSession *session, const char *const *definitions);
const char *const *sv_scad_inputs_get_definitions(SvScadInputs *self);

/* The options for running the session's model as things are now, and for another file. */
SvLoadOptions *sv_scad_inputs_new_options(SvScadInputs *self);
SvLoadOptions *sv_scad_inputs_new_opening_options(SvScadInputs *self);

/* Forgets the last model. `options` are those that the new one was opened with; NULL when it was not read. */
void sv_scad_inputs_restart(SvScadInputs *self, const SvLoadOptions *options);

/* Declares the parameters that a run found. Those that the command line set start at its values. */
void sv_scad_inputs_learn(SvScadInputs *self, SvLoadJob *job);

/* The file of parameter sets that the command line named, or NULL. */
const char *sv_scad_inputs_get_parameter_file(SvScadInputs *self);

SvPreviewMode sv_scad_inputs_get_preview(SvScadInputs *self);
void sv_scad_inputs_set_preview(SvScadInputs *self, SvPreviewMode mode);

/* NULL, or empty text, chooses Selvage's own evaluator. */
void sv_scad_inputs_set_openscad(SvScadInputs *self, const char *program);
