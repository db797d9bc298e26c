/* Runs the installed `openscad`. Every function blocks, and may run on any thread. */
#pragma once

#include "base/progress.h"

/* What OpenSCAD printed, a message an item. */
typedef struct {
    GPtrArray *errors, *warnings, *echoes; /* char *, in UTF-8 */
    bool empty;                            /* it found nothing to export */
    bool succeeded;                        /* it said so, and reported no error */
} SvOpenscadOutcome;

/* A folder of one run's own, so that nothing older can be taken for its output. */
typedef char SvScratchFolder;

/* Where that program, named as for sv_openscad_run(), can reach it. */
SvScratchFolder *sv_scratch_folder_new(const char *name, GError **error);

/* Removes the folder with its files. */
void sv_scratch_folder_free(SvScratchFolder *folder);

/* Runs the program of that name or path, or for NULL `openscad`, in `folder` with `arguments`, which end in
 * NULL. Its standard input is the file `input`, or empty for NULL. Returns false when it is missing, will not
 * start, or was cancelled; a model's faults are in `outcome`. */
bool sv_openscad_run(const char *name, const char *const *arguments, const char *input, const char *folder,
                     GCancellable *cancellable, SvOpenscadOutcome *outcome, GError **error);

/* Why a run did not succeed, in OpenSCAD's words. */
char *sv_openscad_outcome_cause(const SvOpenscadOutcome *outcome);
void sv_openscad_outcome_clear(SvOpenscadOutcome *outcome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvScratchFolder, sv_scratch_folder_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvOpenscadOutcome, sv_openscad_outcome_clear)
