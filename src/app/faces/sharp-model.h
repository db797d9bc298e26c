/* The model without the edges of one fillet or chamfer, on which more of them are picked. */
#pragma once

#include "app/session.h"
#include "scene/edges.h"

#include <gio/gio.h>

typedef struct {
    SvDocument *document; /* that it was made from, with those edges */
    SvNodeId target;      /* the fillet; 0 for none */
    double time;
    SvEdgeTracer *tracer;
    SvCaster *view;    /* which also has the sections */
    GPtrArray *chosen; /* for each of the fillet's edges, its runs; none when it is gone */
} SvSharpModel;

/* With no fillet, the scene on the screen serves. */
SvSharpModel *sv_sharp_model_new(SvSession *session, const SvScene *scene);

/* Makes one on another thread. The second returns NULL once it is cancelled. */
void sv_sharp_model_start(SvSession *session, SvNodeId target, GCancellable *cancellable,
                          GAsyncReadyCallback done, gpointer owner);
SvSharpModel *sv_sharp_model_finish(GAsyncResult *result);

void sv_sharp_model_free(SvSharpModel *model);
