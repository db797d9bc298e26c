/* The solid of a scene as closed parts, one for each colour. */
#pragma once

#include "solid/solid.h"

typedef struct {
    SvMesh *mesh;    /* it has colours when a face shows another than its material's */
    SvColour colour; /* of its material */
    bool endless;    /* it runs on through a half-space, and ends only where the scene does */
} SvSolidPart;

/* The parts (SvSolidPart) that are not empty, in an array that owns their meshes. They do not overlap by more
 * than their rounding. Without `by_colour` there is one at most. Fails as sv_solid_new() does. */
GArray *sv_solid_parts_new(const SvScene *scene, const SvSolidParams *params, bool by_colour, GError **error);

/* `origin` is that of the solid's parameters. */
bool sv_solid_is_endless(const SvSolid *solid, const SvScene *scene, SvVec3 origin);

/* What to tell the user of an endless result. */
const char *sv_solid_endless_warning(void);
