/* Removes the vertices that only interrupt a straight edge: where a diagonal crossed it, or a face that is no
 * longer there. */
#pragma once

#include "solid/job.h"
#include "solid/knitting/polyhedron.h"

void sv_polyhedron_dissolve(SvPolyhedron *polyhedron, SvSolidJob *job);
