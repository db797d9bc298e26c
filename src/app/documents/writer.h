/* Writes a session's document to a file, off the UI thread. saver.h has the dialogs that go with it. */
#pragma once

#include "app/documents/loader.h"

/* Saves the document as it is now, with the camera in it. The callback must call sv_write_finish(), which
 * makes the file the session's. After a failure neither has changed. */
void sv_write_async(SvLoader *loader, const char *path, GAsyncReadyCallback callback, gpointer data);
bool sv_write_finish(GAsyncResult *result, GError **error);
