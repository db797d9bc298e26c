/* Ambient occlusion: darkens samples by how much of the sky is hidden from them. */
#pragma once

#include "render/paint/samples.h"
#include "render/paint/sky.h"

/* How many pixels around a rectangle have samples that bear on its occlusion. `camera` has `side` samples for
 * each pixel. */
int sv_occlusion_apron(const SvSky *sky, const SvCamera *camera, int side);

/* Darkens the colours of the samples of the pixels in `rect`. They have depths and normals, and cover the
 * apron as far as the picture does. */
void sv_occlusion_apply(const SvSky *sky, const SvSamples *samples, SvRect rect);
