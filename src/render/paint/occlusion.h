/* Ambient occlusion: how much of the sky each point of the result sees.
 *
 * The sky is a set of depth images of the result from all round. Unlike a search of the picture's own depths,
 * that needs nothing from neighbouring tiles, has no halos, and stays put while the camera moves. */
#pragma once

#include "render/paint/samples.h"

typedef struct SvOcclusion SvOcclusion;

/* `extent` is from sv_extent_sample(), and not empty. `engine` draws the depth images. */
SvOcclusion *sv_occlusion_new(SvEngine *engine, const SvScene *scene, const SvSections *sections,
                              const GArray *extent);
void sv_occlusion_free(SvOcclusion *occlusion);

/* Darkens the colours of the samples of the pixels in `rect`. They have depths and normals. */
void sv_occlusion_apply(const SvOcclusion *occlusion, const SvSamples *samples, SvRect rect);
