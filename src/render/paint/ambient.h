/* The occlusion and the ground shadow of a scene, kept while only the camera changes. */
#pragma once

#include "render/paint/shadow.h"
#include "render/paint/sky.h"

/* It starts zeroed. */
typedef struct {
    uint64_t serial;
    SvSections sections;
    GArray *extent;
    SvSky *sky; /* each is made when a look first asks for it, if there is a solid */
    SvShadow *shadow;
} SvAmbient;

/* `engine` draws whatever depth images are missing. */
void sv_ambient_update(SvAmbient *ambient, SvEngine *engine, const SvScene *scene, const SvSections *sections,
                       const SvLook *look);
void sv_ambient_clear(SvAmbient *ambient);
