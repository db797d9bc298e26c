/* The bar above the model that says why its file does not load, or that it has changed on disk. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_BANNER (sv_banner_get_type())
G_DECLARE_FINAL_TYPE(SvBanner, sv_banner, SV, BANNER, AdwBin)

void sv_banner_follow(SvBanner *self, SvLoader *loader);
