/* The closed surface around what a deformation has swept by some moment. */
#pragma once

#include "geometry/deform/pose.h"

typedef struct {
    SvSurface *surface; /* its winding number is the change in the deformed mesh's; NULL when nothing moved */
    bool gains, loses;  /* false when that change is known to be nowhere positive, or nowhere negative */
} SvSweep;

/* The surface is the posed facets with the old ones reversed. The old ones are unrefined, so they have the
 * very vertices of the triangles that they must cancel in the pieces before. `error` is as in SvMesh. */
SvSweep *sv_pose_sweep(const SvPose *pose, const SvPatch *patch, SvVec3 error);

/* The copy shares the surface. */
SvSweep *sv_sweep_copy(const SvSweep *sweep);
void sv_sweep_free(SvSweep *sweep);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSweep, sv_sweep_free)
