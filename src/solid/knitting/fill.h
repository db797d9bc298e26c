/* Turns a knitted polyhedron's polygons into triangles. */
#pragma once

#include "solid/job.h"
#include "solid/knitting/polyhedron.h"

/* Rounds the vertices first, if the job is in single precision. The triangles join the whole ones. */
bool sv_polyhedron_fill(SvPolyhedron *polyhedron, SvSolidJob *job);
