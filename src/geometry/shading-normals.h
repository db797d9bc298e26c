/* Normals for shading: smooth across shallow angles, sharp at creases. */
#pragma once

#include "geometry/surface.h"

/* Three for each triangle, in the mesh's order. Free them with g_free(). */
SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh);

/* The same, on a thread of its own when the mesh is large, while the caller does something else. The mesh is
 * borrowed until the job is finished, which it must be. */
typedef struct {
    const SvMesh *mesh;
    GThread *thread;
} SvNormalsJob;

SvNormalsJob sv_normals_job_start(const SvMesh *mesh);
SvPackedNormal *sv_normals_job_finish(SvNormalsJob job);
