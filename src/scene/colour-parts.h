/* Divides a scene's result by the colour of its material, as a printer with several filaments needs it. */
#pragma once

#include "scene/scene.h"

/* The colours (SvColour) of the leaves that give material, in the order of the tree. Those that pack alike
 * are one. */
GArray *sv_scene_list_colours(const SvScene *scene);

/* A scene whose result is where this one's material has the colour. Where leaves overlap, the material is
 * that of the most opaque, and then of the last, as in the picture. Fails with SV_ERROR_LIMIT past
 * SV_MAX_LEAVES. */
SvScene *sv_scene_new_colour_part(const SvScene *scene, SvColour colour, GError **error);
