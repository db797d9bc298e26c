/* Divides space until each cell has few faces, and prunes the tree in each. A cell where the tree has one
 * answer throughout is dropped, so the work is done where surfaces meet on the result (Trettner,
 * Nehring-Wirxel and Kobbelt, "EMBER: exact mesh booleans via efficient and robust local arrangements",
 * 2022). */
#pragma once

#include "solid/cutting/marks.h"
#include "solid/cutting/soup.h"

/* Fills `marks`, which starts empty. Progress runs from `from` to `to`. */
bool sv_soup_find_marks(const SvSoup *soup, const SvSite *sites, SvSolidJob *job, double from, double to,
                        SvMarks *marks);
