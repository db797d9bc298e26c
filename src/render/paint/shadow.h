/* The soft shadow that the result casts on a floor that it rests on. It does not depend on the camera. */
#pragma once

#include "render/paint/samples.h"

typedef struct SvShadow SvShadow;

/* `bounds` are the result's, and not empty. `engine` draws one depth image. */
SvShadow *sv_shadow_new(SvEngine *engine, const SvScene *scene, const SvSections *sections, SvBounds bounds);
void sv_shadow_free(SvShadow *shadow);

/* Lays the shadow under `count` pixels from (x, y). `camera` has the picture's pixels. */
void sv_shadow_paint(const SvShadow *shadow, const SvCamera *camera, int x, int y, int count,
                     SvPixel *pixels);
