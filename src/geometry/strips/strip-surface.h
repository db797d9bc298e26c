/* A mesh prepared for drawing in the order of its strip. */
#pragma once

#include "geometry/strips/strip.h"
#include "geometry/surface/surface.h"

/* The same shape and shading as the mesh's plain surface. NULL as for sv_strip_new(). */
SvSurface *sv_surface_new_strip(const SvMesh *mesh, SvStripWeights weights, const SvProgress *progress);
