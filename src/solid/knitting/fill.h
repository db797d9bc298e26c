/* Turns a knitted polyhedron's polygons into triangles. */
#pragma once

#include "solid/job.h"
#include "solid/knitting/polyhedron.h"

/* The triangles join the whole ones. The vertices may have been rounded since the knitting. */
bool sv_polyhedron_fill(SvPolyhedron *polyhedron, SvSolidJob *job);
