/* What a mesh with coloured triangles is made of inside.
 *
 * A file colours only the surface, but a cut, a section and a printer need the colour of the material. Each
 * closed shell is taken to be filled with the colour that covers most of it, and the shells of one such
 * colour are a body. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    SvMesh *mesh;  /* NULL when the body is the whole mesh */
    SvRgba colour; /* may be SV_NO_RGBA */
    double area;   /* of that colour on its shells */
} SvColouredBody;

/* The bodies (SvColouredBody *) of a mesh that has triangles: at least one. Their union is the mesh's solid
 * under the nonzero and the positive rule. They are made on first use, and belong to the mesh. */
const GPtrArray *sv_mesh_get_bodies(const SvMesh *mesh);

/* The one colour that stands for the mesh's material, or SV_NO_RGBA. */
SvRgba sv_mesh_main_colour(const SvMesh *mesh);

/* Whether two of its triangles differ in colour. */
bool sv_mesh_colours_vary(const SvMesh *mesh);
