/* The scenes that a request shows. Each is built again only when what it depends on has changed. */
#pragma once

#include "app/viewport/painting/still.h"
#include "render/picture.h"

/* It starts zeroed. */
typedef struct {
    SvRequest *request;
    double pixel_size;
    SvViewpoint viewpoint;
    SvScene *scene;
    SvScene *selection; /* NULL without one, like the grip */
    SvGrip *grip;
} SvScenery;

void sv_scenery_update(SvScenery *scenery, const SvRequest *request);
void sv_scenery_clear(SvScenery *scenery);

/* A picture of one sample, with `scale` pixels for each of the widget's. It borrows from the scenery. */
SvPicture sv_scenery_picture(const SvScenery *scenery, double scale);
