/* Normals for shading: smooth across shallow angles, sharp at creases. */
#pragma once

#include "geometry/surface/surface.h"

/* Three for each triangle, in the mesh's order. Free them with g_free(). */
SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh);
