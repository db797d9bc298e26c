/* How much of the sky each point of the result sees, for ambient occlusion.
 *
 * The sky is a set of depth images of the result from all round. Unlike a search of the picture's own depths,
 * that has no halos, sees what is off the screen, and stays put while the camera moves. */
#pragma once

#include "render/engine.h"

typedef struct SvSky SvSky;

/* `extent` is from sv_extent_sample(), and not empty. `engine` draws the depth images. */
SvSky *sv_sky_new(SvEngine *engine, const SvScene *scene, const SvSections *sections, const GArray *extent);
void sv_sky_free(SvSky *sky);

/* The length over which the share below is blurred. */
double sv_sky_blur(const SvSky *sky);

/* The share of the sky's light that is kept from a point of the surface. The point and its unit normal are in
 * the world. */
float sv_sky_hidden_share(const SvSky *sky, SvVec3 point, SvVec3 normal);
