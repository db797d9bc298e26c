/* Exports a picture to a file or to the clipboard. Closing it hides it, so it keeps its choices. */
#pragma once

#include "app/viewport/viewport.h"

#include <adwaita.h>

#define SV_TYPE_SNAPSHOT_DIALOG (sv_snapshot_dialog_get_type())
G_DECLARE_FINAL_TYPE(SvSnapshotDialog, sv_snapshot_dialog, SV, SNAPSHOT_DIALOG, AdwWindow)

/* `viewport` is in the dialog's transient parent. */
void sv_snapshot_dialog_present(SvSnapshotDialog *self, SvViewport *viewport);
