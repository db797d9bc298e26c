/* Puts what a job has read into a session. Reading a file again keeps the user's way of looking at it: the
 * camera, the selection and, for a file that cannot hold them, what is hidden, the sections and the look. */
#pragma once

#include "app/documents/load-job.h"
#include "app/session.h"

/* What is remembered from one reading of a file to the next. It starts zeroed. */
typedef struct {
    GHashTable *hidden; /* see interaction/hiding.h */
    bool has_had_shape; /* so the camera has been aimed at something */
    bool has_viewpoint; /* the source set the camera */
    SvViewpoint viewpoint;
} SvReloader;

void sv_reloader_clear(SvReloader *reloader);

/* The first reading. A job that failed gives an empty document. */
void sv_reloader_open(SvReloader *reloader, SvSession *session, SvLoadJob *job);

/* A later one, which succeeded. */
void sv_reloader_reload(SvReloader *reloader, SvSession *session, SvLoadJob *job);
