/* A snapshot that owns all it refers to, so that another thread can make it while the session moves on. */
#pragma once

#include "app/viewport/viewport.h"
#include "output/snapshot.h"

typedef struct {
    SvSnapshot snapshot;
    SvDocument *document; /* the snapshot's: a copy, whose look may be changed */
    SvNodeId *isolation;
    char *path;          /* where it is saved; may be NULL */
    GPtrArray *warnings; /* char * */
    GdkTexture *texture; /* after sv_take_paint() */
} SvTake;

/* What the viewport shows now, pixel for pixel, without the grid and the selection. */
SvTake *sv_take_new(SvViewport *viewport);
void sv_take_free(SvTake *take);

/* Sets `texture`. Any thread may call this. */
bool sv_take_paint(SvTake *take, const SvProgress *progress, GError **error);

/* The same on a thread of its own. The first takes over `take`, and the second hands it back, after a failure
 * too. */
void sv_take_paint_async(SvTake *take, GCancellable *cancellable, GAsyncReadyCallback callback,
                         gpointer data);
SvTake *sv_take_paint_finish(GAsyncResult *result, GError **error);

/* Tells the user that the take has been saved to its path, or else copied, with any warnings. */
void sv_take_announce(const SvTake *take, SvSession *session);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTake, sv_take_free)
