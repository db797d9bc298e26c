/* Finds the surface that a deformation tool is pointed at. */
#pragma once

#include "scene/ray.h"

/* The leaf and the point that `look` shows along the ray: trimmed-off surface counts where it is drawn, and a
 * cap is nothing. The caster was made from `scene` and `sections`. */
const SvLeaf *sv_pick_surface(SvCaster *caster, const SvScene *scene, const SvSections *sections,
                              const SvLook *look, const SvRay *ray, SvVec3 *point);
