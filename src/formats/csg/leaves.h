/* The makers of leaves, for leaves.c. Each fills in a new leaf from the node and the conversion's settings
 * alone, and may run on any thread. */
#pragma once

#include "formats/csg/conversion.h"

/* Cubes, spheres, cylinders, polyhedra, and the flat shapes that need no file. */
void sv_csg_make_shape(const SvConversion *conversion, const SvCsgNode *node, SvCsgLeaf *leaf);

/* How many triangles that will make. */
double sv_csg_count_triangles(const SvConversion *conversion, const SvCsgNode *node);

/* Meshes, drawings and height maps. */
void sv_csg_make_import(const SvConversion *conversion, const SvCsgNode *node, SvCsgLeaf *leaf);

/* Whether only the `openscad` program can make it: a roof, or a mesh in a format that Selvage does not read.
 */
bool sv_csg_is_delegated(const SvCsgNode *node);

/* Those, in one run of the program. */
void sv_csg_make_delegated(const SvConversion *conversion, const SvCsgNode *const *nodes,
                           SvCsgLeaf *const *leaves, size_t count);

/* Makes the leaf an empty one with this fault. */
void sv_csg_leaf_fail(SvCsgLeaf *leaf, SvNodeKind kind, const char *format, ...) G_GNUC_PRINTF(3, 4);
