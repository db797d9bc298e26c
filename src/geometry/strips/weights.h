/* The preferences that steer a strip. Each adds up to `scale` to the weights of the dual graph. */
#pragma once

#include "geometry/strips/dual.h"

/* Keeps the strip within clusters of triangles that face the same way. */
void sv_dual_weigh_normal_clusters(SvDual *dual, float scale);

/* Makes the strip wind like a space-filling curve, so that it comes back to a vertex soon or never. */
void sv_dual_weigh_vertex_tree(SvDual *dual, float scale);
