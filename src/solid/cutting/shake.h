/* Puts a soup into general position, so that cutting it meets no special case. */
#pragma once

#include "solid/cutting/predicates.h"
#include "solid/cutting/soup.h"

/* The sites' space, in which the solid lies between -1 and 1. */
typedef struct {
    SvVec3 centre;
    double size; /* a power of two */
} SvSiteSpace;

SvSiteSpace sv_site_space(const SvSolidJob *job);

/* Moves the vertices of flush facets to their planes, and returns a site for each vertex: its position, moved
 * by about 1e-11 of the solid's size. There each flush face stands out a little further than those of the
 * bodies before it. So a cutter breaks through, parts that touch overlap, and the later colour shows; which
 * spares most skins from being made, though not all. Free the sites with g_free(). */
SvSite *sv_soup_shake(SvSoup *soup, SvSolidJob *job);
