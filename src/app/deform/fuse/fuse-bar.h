/* Makes the document's missing fusions on another thread, whatever left them missing. While that takes time,
 * it shows the progress, with a button that takes back the edit. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define SV_TYPE_FUSE_BAR (sv_fuse_bar_get_type())
G_DECLARE_FINAL_TYPE(SvFuseBar, sv_fuse_bar, SV, FUSE_BAR, AdwBin)

GtkWidget *sv_fuse_bar_new(SvSession *session);
