/* Places section planes where a user would want them. */
#pragma once

#include "scene/scene.h"

/* A plane through the solid, in the middle if it can be, that takes away the side towards the eye. It lies
 * across the axis that faces the eye best, among those that no plane of `sections` lies across yet. */
SvSection sv_section_suggest(const SvSections *sections, const SvScene *scene, SvVec3 towards_eye);

/* The plane turned to a new unit normal, about its point that is nearest to the middle of `bounds`. */
SvSection sv_section_turn(const SvSection *section, SvBounds bounds, SvVec3 normal);

/* The same plane with a normal of unit length. */
SvSection sv_section_normalise(const SvSection *section);
