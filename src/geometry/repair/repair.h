/* Makes a mesh as people save it into a closed, oriented surface.
 *
 * A mesh that is closed already keeps its winding numbers: shells may overlap, cross themselves, touch along
 * edges and faces, or be inside out. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    size_t welded;        /* vertices of open edges that were joined to another */
    size_t collapsed;     /* triangles dropped because two corners were one */
    size_t backs;         /* triangles dropped from a mesh that had every face twice, once from each side */
    size_t flipped;       /* triangles turned to agree with their shell */
    size_t holes, sheets; /* as in SvClosures */
} SvRepairs;

/* Also drops unused vertices. Coordinates must be finite. */
SvRepairs sv_mesh_repair(SvMesh *mesh);

void sv_repairs_add(SvRepairs *total, const SvRepairs *more);

/* A translated sentence for each kind of repair, one a line, or NULL when there was none. */
char *sv_repairs_describe(const SvRepairs *repairs);
