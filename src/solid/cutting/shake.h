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
 * by far less than the job's rounding. There each flush face stands out a little further than those of the
 * bodies before it. So a cutter breaks through and parts that touch overlap, which
 * spares most skins from being made, though not all. Free the sites with g_free(). */
SvSite *sv_soup_shake(SvSoup *soup, SvSolidJob *job);
