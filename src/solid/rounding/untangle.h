/* Mends the last clashes of a rounded manifold: where parts touch without sharing a vertex, and where a wedge
 * is so thin that rounding has pushed one side through the other.
 *
 * It is a local search. Around each clash it tries collapsing a short edge, flipping an edge that hardly
 * changes the shape, and moving vertices, and keeps the first edit that leaves fewer clashes. Edits start at
 * one rounding, and grow only while clashes remain (compare Milenkovic and Sacks, "Geometric rounding and
 * feature separation in meshes", 2019). */
#pragma once

#include "solid/rounding/shells.h"

/* Checks the whole mesh, and each edit against all that is near it. The job fails if any clash remains.  */
bool sv_shells_untangle(SvShells *shells, SvSolidJob *job);
