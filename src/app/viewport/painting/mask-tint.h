/* Darkens the masked parts of sculpted surfaces in a finished picture. Only the window shows masks. */
#pragma once

#include "render/picture.h"

/* The SvMaskedTriangle of a scene that was built from `document` at `time`, in the world. */
GArray *sv_scene_masks(const SvScene *scene, const SvDocument *document, double time);

/* Returns the pixels with the masks on them, where those are the visible surface. */
GBytes *sv_mask_tint(const GArray *masks, SvPainter *painter, const SvPicture *picture, GBytes *pixels);
