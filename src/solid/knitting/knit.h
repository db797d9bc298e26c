/* Does away with all that is finer than the job's resolution, and so with what shaking the faces has made.
 *
 * It is snap rounding within each polygon. Vertices that are close become one, an edge is bent through a
 * vertex that is close to it, and edges that cross get a vertex there. Then the edges that run both ways
 * cancel: that is the end of a skin, a slit, or a step between flush faces. Each change is made in every face
 * that has the vertex or the edge, and may cause others there, so it goes on in rounds. */
#pragma once

#include "solid/job.h"
#include "solid/knitting/polyhedron.h"

bool sv_polyhedron_knit(SvPolyhedron *polyhedron, SvSolidJob *job);
