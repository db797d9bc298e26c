/* Writes a tree as OpenSCAD source. */
#pragma once

#include "model/node.h"

typedef struct {
    double time;
    SvBounds bounds; /* of the solid, which a half-space has to reach past */

    /* Appends the statement for a leaf that is none of OpenSCAD's primitives. Returns false to give up. */
    bool (*write_mesh)(const SvNode *leaf, GString *text, gpointer owner);
    gpointer owner;
} SvScadParams;

/* Hidden nodes are left out, and names become comments. Returns false when `write_mesh` did. */
bool sv_scad_write_tree(const SvNode *root, const SvScadParams *params, GString *text);

void sv_scad_write_polyhedron(const SvMesh *mesh, GString *text);
