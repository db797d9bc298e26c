/* What a whole step did to a deformed mesh, in as little memory as will do it again. */
#pragma once

#include "geometry/deform/pose.h"

typedef struct SvMeshChange SvMeshChange;

/* The change that puts the posed patch into `before`, which it was cut from. */
SvMeshChange *sv_mesh_change_new(const SvPose *pose, const SvPatch *patch, const SvDeformedMesh *before);
void sv_mesh_change_free(SvMeshChange *change);

/* `deformed` is as it was before the step. */
void sv_mesh_change_apply(const SvMeshChange *change, SvDeformedMesh *deformed);

/* The numbers of the triangles that it moves, splits or adds. */
const uint32_t *sv_mesh_change_triangles(const SvMeshChange *change, size_t *count);

/* Holds those triangles, both where they were and where they are. */
SvBounds sv_mesh_change_bounds(const SvMeshChange *change);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvMeshChange, sv_mesh_change_free)
