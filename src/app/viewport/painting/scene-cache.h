/* A cache of the scenes that a request shows. Each is built again only when what it depends on has changed.
 */
#pragma once

#include "app/viewport/painting/rendering.h"
#include "base/progress.h"
#include "render/picture.h"

/* It starts zeroed. */
typedef struct {
    SvPaintRequest *request;
    double pixel_size;
    SvViewpoint viewpoint;
    SvScene *scene;
    GArray *masks;      /* as from sv_scene_masks() */
    SvScene *selection; /* NULL without one, like the grip */
    SvGrip *grip;
} SvSceneCache;

/* Returns false, and changes nothing, when it is cancelled. */
bool sv_scene_cache_update(SvSceneCache *cache, const SvPaintRequest *request, const SvProgress *progress);
void sv_scene_cache_clear(SvSceneCache *cache);

/* A picture of one sample, with `scale` pixels for each of the widget's. It borrows from the cache. */
SvPicture sv_scene_cache_picture(const SvSceneCache *cache, double scale);
