/* The volume, area, centre of mass and bounds of a scene's result. */
#pragma once

#include "scene/mass-estimate.h"

enum {
    SV_MOST_MEASURED_TRIANGLES = 2000000 /* in a scene's leaves. The exact solid of more takes gigabytes */
};

/* Measures the exact solid; past that size, or if the kernel fails, it estimates. It blocks, using every
 * processor, and gives the same answer each time. Ghosts do not count. Returns false only when cancelled. */
bool sv_scene_mass(const SvScene *scene, const SvProgress *progress, SvMass *mass, GError **error);

/* What to tell the user of an estimate. Free it with g_free(). */
char *sv_mass_explain_estimate(void);
