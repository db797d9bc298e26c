/* A deformation at one moment, and the closed surface around what it has swept by then. */
#pragma once

#include "geometry/deform/deformation.h"

typedef struct {
    SvMesh *mesh;            /* the patch's facets, where they are now */
    SvPackedNormal *normals; /* three for each */
} SvPose;

/* Normals are computed anew where vertices moved, and kept elsewhere, so shading shows no seam. */
SvPose sv_pose_new(const SvDeformation *deformation, double fraction);
void sv_pose_clear(SvPose *pose);

/* Puts the posed patch into the fabric that it was cut from. */
void sv_pose_apply(const SvPose *pose, const SvPatch *patch, SvFabric *fabric);

typedef struct {
    SvSurface *surface; /* its winding number is the change in the fabric's; NULL when nothing moved */
    bool gains, loses;  /* false when that change is known to be nowhere positive, or nowhere negative */
} SvSweep;

/* The surface is the posed facets with the old ones reversed. The old ones are unrefined, so they have the
 * very vertices of the triangles that they must cancel in the pieces before. `error` is as in SvMesh. */
SvSweep sv_pose_sweep(const SvPose *pose, const SvPatch *patch, SvVec3 error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvPose, sv_pose_clear)
