/* Gives flush faces one plane, before anything exact is done with them. */
#pragma once

#include "solid/cutting/soup.h"

/* Sets each facet's `sheet` and each body's `level`. Facets that the picture would pass as one layer become
 * flush, and take the plane of the surest among them; their vertices are left for sv_soup_shake() to move.
 * Neighbours on one surface that are flat to within the rounding share a sheet too, but stay as they are. */
bool sv_soup_find_sheets(SvSoup *soup, SvSolidJob *job);
