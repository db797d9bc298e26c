/* The closed surface around what a change of a mesh sweeps. */
#pragma once

#include "geometry/deform/change.h"

typedef struct {
    SvSurface *surface; /* its winding number is the change in the mesh's; NULL when nothing moved */
    bool gains, loses;  /* as in SvMeshChange */
} SvSweep;

/* The surface is the changed triangles with the old ones reversed. The old ones are unrefined, so they have
 * the very vertices of the triangles that they must cancel in the pieces before. */
SvSweep sv_sweep_new(const SvMeshChange *change, const SvDeformedMesh *before);
void sv_sweep_clear(SvSweep *sweep);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvSweep, sv_sweep_clear)
