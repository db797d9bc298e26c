/* The background of a look. */
#pragma once

#include "model/view.h"
#include "render/frame.h"

/* What the look's background comes to: a gradient, whose ends may be the same and may be transparent. */
SvBackground sv_backdrop_resolve(const SvLook *look);

/* The background of each of the `height` rows of a picture. Free it with g_free(). */
SvPixel *sv_backdrop_new(const SvLook *look, int height);
