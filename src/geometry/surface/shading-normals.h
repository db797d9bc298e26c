/* Normals for shading: smooth across shallow angles, sharp at creases. */
#pragma once

#include "geometry/surface/surface.h"

/* Three for each triangle, in the mesh's order. Free them with g_free(). */
SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh);

/* The same for a mesh that a step has moved, where only the crease angle makes a crease. With `before`, its
 * normals until then, a vertex stays as smooth as it was, whatever slivers it now has. Without it, the result
 * is part of the document format; see geometry/deform/deformed-mesh.h. */
SvPackedNormal *sv_mesh_deformed_normals(const SvMesh *mesh, const SvPackedNormal *before);
