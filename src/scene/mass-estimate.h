/* The mass of a scene that is too large to make a mesh of, found by casting rays through it. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef struct {
    double volume, area;
    SvVec3 centre;   /* of mass, at an even density */
    SvBounds bounds; /* of the result itself; empty when the result is */
    bool endless;    /* it runs on through a half-space, and the rest is of the part that the scene holds */
    bool estimated;
    double volume_error; /* the standard error of an estimate; usually below 0.03% of the volume */
} SvMass;

/* Returns false only when cancelled. */
bool sv_scene_estimate_mass(const SvScene *scene, const SvProgress *progress, SvMass *mass, GError **error);
