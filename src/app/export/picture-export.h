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
    GdkTexture *texture; /* after sv_picture_export_paint() */
} SvPictureExport;

/* What the viewport shows now, pixel for pixel, without the grid and the selection. */
SvPictureExport *sv_picture_export_new(SvViewport *viewport);
void sv_picture_export_free(SvPictureExport *picture);

/* Sets `texture`. Any thread may call this. */
bool sv_picture_export_paint(SvPictureExport *picture, const SvProgress *progress, GError **error);

/* The same on a thread of its own. The first takes over `picture`, and the second hands it back, after a
 * failure too. */
void sv_picture_export_paint_async(SvPictureExport *picture, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data);
SvPictureExport *sv_picture_export_paint_finish(GAsyncResult *result, GError **error);

/* Tells the user that the picture has been saved to its path, or else copied, with any warnings. */
void sv_picture_export_announce(const SvPictureExport *picture, SvSession *session);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPictureExport, sv_picture_export_free)
