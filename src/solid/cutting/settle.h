/* Takes the points that were found among the sites back to where the unshaken faces meet. */
#pragma once

#include "solid/cutting/marks.h"
#include "solid/cutting/soup.h"

/* A mesh with no triangles: the soup's vertices, and then one for each point. */
SvMesh *sv_soup_settle(const SvSoup *soup, const SvSite *sites, const SvMarks *marks, SvSolidJob *job);
