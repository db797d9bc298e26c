/* The volume, area, centre of mass and bounds of a scene's result, found by casting rays through it. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef struct {
    double volume, area;
    double volume_error; /* the standard error of `volume`; usually below 0.03% of it */
    SvVec3 centre;       /* of mass, at an even density */
    SvBounds bounds;     /* of the result itself; empty when the result is */
    bool endless; /* it runs on through a half-space, and the rest is of the part that the scene holds */
} SvMass;

/* What to tell the user of an endless result. */
const char *sv_mass_endless_warning(void);

/* It blocks, using every processor, and gives the same answer each time. Ghosts do not count. Returns false
 * only when cancelled. */
bool sv_scene_mass(const SvScene *scene, const SvProgress *progress, SvMass *mass, GError **error);
