/* Groups a body's faces into components and facets, and finds whether it is simple. */
#pragma once

#include "solid/cutting/soup.h"

/* Bodies are independent, so several threads may each do one. */
void sv_soup_find_facets(SvSoup *soup, const SvSolidJob *job, SvBody *body);
