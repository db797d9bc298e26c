/* Writes a tree as OpenSCAD source. */
#pragma once

#include "model/parameters/table.h"

/* Where the text has what one node says itself, without its children. */
typedef struct {
    SvNode *node;
    size_t start, end;
    bool is_frozen; /* it had too many cases, so it is written as it is now */
} SvScadStatement;

GArray *sv_scad_statements_new(void);

typedef struct {
    double time;
    const SvParameterTable *parameters;
    SvBounds bounds; /* of the solid, which a half-space has to reach past */

    /* Appends the statement for a leaf that is none of OpenSCAD's primitives. Returns false to give up. */
    bool (*write_mesh)(const SvNode *leaf, GString *text, gpointer owner);
    gpointer owner;

    GArray *statements; /* gets one for each node, in the order of the text */
    bool is_trial;      /* the text is only to be compared, so what depends on `bounds` is left constant */
} SvScadParams;

/* Hidden nodes are left out, names become comments, and parameters variables. Returns false when `write_mesh`
 * did. */
bool sv_scad_write_tree(const SvNode *root, const SvScadParams *params, GString *text);

void sv_scad_write_polyhedron(const SvMesh *mesh, GString *text);
