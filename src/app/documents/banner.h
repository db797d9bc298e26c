/* A bar above the viewport that says why the picture is not simply the file: it did not load, a part is left
 * out, edits hold it back, or it needed $preview. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_BANNER (sv_banner_get_type())
G_DECLARE_FINAL_TYPE(SvBanner, sv_banner, SV, BANNER, AdwBin)

GtkWidget *sv_banner_new(SvLoader *loader);
