/* Runs one long job at a time off the UI thread. It shows the progress with a cancel button, then any
 * failure, and takes no room otherwise. Its boolean property "running" is for making other widgets wait. */
#pragma once

#include "base/progress.h"

#include <adwaita.h>

#define SV_TYPE_JOB_BAR (sv_job_bar_get_type())
G_DECLARE_FINAL_TYPE(SvJobBar, sv_job_bar, SV, JOB_BAR, AdwBin)

typedef struct {
    const char *label; /* translated; it is copied */

    /* On a thread of its own. */
    bool (*run)(gpointer data, const SvProgress *progress, GError **error);

    /* On the UI thread, unless the bar's window has closed. `error` is NULL after success. May be NULL. */
    void (*done)(gpointer data, const GError *error, GObject *owner);

    gpointer data;
    GDestroyNotify free; /* on the UI thread; may be NULL */
} SvExportJob;

/* No job may be running. Closing the window cancels the job, and the application lives until it has tidied
 * up. */
void sv_job_bar_run(SvJobBar *self, const SvExportJob *job, gpointer owner);

/* Shows plain text in place of the progress, until the next job. */
void sv_job_bar_show_message(SvJobBar *self, const char *message, bool is_error);
