/* The little of a closed surface that is needed to give its winding numbers within a box. */
#pragma once

#include "geometry/block-bounds.h"
#include "geometry/surface/surface.h"

/* Whether any triangle may meet the box. If none does, the winding number is the same all through it. */
bool sv_surface_meets_box(const SvSurface *surface, SvBounds box);

/* A closed surface with the same winding numbers within the box, and the very same triangles there. The mesh
 * has three `normals` for each triangle, and the `blocks` of geometry/block-bounds.h. */
SvSurface *sv_surface_excerpt(const SvSurface *surface, SvBounds box);
SvSurface *sv_mesh_excerpt(const SvMesh *mesh, const SvPackedNormal *normals, const SvBlockBounds *blocks,
                           SvBounds box);
