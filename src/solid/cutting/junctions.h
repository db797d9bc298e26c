/* Finds the marks within one cell.
 *
 * There are two kinds of junction: an edge passes through a face, or three faces meet. The faces divide the
 * space about a junction into four or eight parts. The walk from the cell's reference point gives the winding
 * numbers of one, the faces' terms give the others, and the formula says which hold material. */
#pragma once

#include "solid/cutting/cell.h"

/* Scratch space for one thread. It borrows the probe. */
typedef struct SvJunctions SvJunctions;

SvJunctions *sv_junctions_new(SvProbe *probe);
void sv_junctions_free(SvJunctions *junctions);

/* Whether no two of the cell's faces can cross. */
bool sv_cell_is_plain(const SvCell *cell, const SvSoup *soup);

/* Adds the cell's marks and seeds. The time grows at least as the square of its faces, unless it is plain. */
void sv_junctions_find(SvJunctions *junctions, const SvCell *cell, SvMarks *marks);
