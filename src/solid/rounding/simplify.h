/* Removes vertices, as long as the surface stays within a distance of where it was.
 *
 * It collapses half-edges, the cheapest first. The fans before and after a collapse are height fields over
 * one polygon, so they differ most at a vertex or where their edges cross. Each triangle carries the sum of
 * those differences, which bounds its distance from the first surface both ways (Cohen, Manocha and Olano,
 * "Simplifying polygonal models using successive mappings", 1997). */
#pragma once

#include "solid/rounding/shells.h"

/* The topology and the borders between materials are kept, no vertex moves, and no clash is made. */
bool sv_shells_simplify(SvShells *shells, double accuracy, SvSolidJob *job);
