/* A deformation at one moment. */
#pragma once

#include "geometry/deform/deformation.h"

typedef struct {
    SvMesh *mesh;            /* the patch's facets, where they are now */
    SvPackedNormal *normals; /* three for each */
} SvPose;

/* Normals are computed anew where the surface turned, and kept elsewhere, so shading shows no seam. */
SvPose sv_pose_new(const SvDeformation *deformation, double fraction);
void sv_pose_clear(SvPose *pose);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvPose, sv_pose_clear)
