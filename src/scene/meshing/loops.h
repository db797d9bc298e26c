/* The third stage of meshing: follows the arcs around each cell, and spans every loop that they make. */
#pragma once

#include "scene/meshing/arcs.h"

/* Sets the mesh and the colours of `solid`. */
bool sv_loops_span(const SvSampling *sampling, const SvArcs *arcs, SvSolidMesh *solid, GError **error);
