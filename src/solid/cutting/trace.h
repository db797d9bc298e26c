/* Joins the marks into edges, and finds what has become of every face.
 *
 * The marks of a line are put in order, and between each two lies an edge. States spread from each
 * component's seed over its faces, changing at the marks. A sheet that has edges becomes a polygon. The faces
 * of the others are kept or dropped whole. */
#pragma once

#include "solid/cutting/marks.h"
#include "solid/cutting/soup.h"
#include "solid/knitting/polyhedron.h"

/* Fills `polyhedron`, which starts empty. */
bool sv_soup_trace(const SvSoup *soup, const SvSite *sites, const SvMarks *marks, SvSolidJob *job,
                   SvPolyhedron *polyhedron);
