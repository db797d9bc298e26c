/* Closes the holes of a mesh, so that every point has a winding number. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    size_t holes;  /* boundary loops that got a cap */
    size_t sheets; /* shells that a cap would give no volume, and that became thin slabs instead */
} SvClosures;

/* `links` are the mesh's, from sv_mesh_link_half_edges(). Existing vertices and triangles keep their numbers,
 * and only the vertices of sheets move. */
SvClosures sv_mesh_close_holes(SvMesh *mesh, const uint32_t *links);
