/* Saves a session's document, with the dialogs that go with it. */
#pragma once

#include "app/documents/loader.h"

#include <gtk/gtk.h>

typedef enum {
    SV_SAVE,         /* asks for a name unless the session's file is a .selvage document */
    SV_SAVE_AS,      /* always asks */
    SV_SAVE_CLOSING, /* first asks whether to save at all */
} SvSaveMode;

void sv_save_async(GtkWindow *window, SvLoader *loader, SvSaveMode mode, GAsyncReadyCallback callback,
                   gpointer data);

/* True when the work was saved, or the user chose to discard it. A failure has been shown already. */
bool sv_save_finish(GAsyncResult *result);
