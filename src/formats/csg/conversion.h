/* What the stages that turn a .csg tree into nodes share. They run in this order:
 *
 *   survey.c    finds what can be said of each subtree without geometry
 *   kernel.c    has OpenSCAD compute the subtrees that need its kernel or its fonts
 *   convert.c   builds the tree of nodes, with leaves from solids.c, sweeps.c and flats.c
 *
 * The first error sticks: after it, every stage gives empty results. */
#pragma once

#include "base/error.h"
#include "formats/csg/csg-file.h"
#include "formats/csg/rounded-map.h"

typedef struct {
    SvDimension dimension;
    SvDimension operand_dimension; /* operands of the other one count as empty */
    bool uncut;        /* it is the union of its leaves, so their vertices give its hull and bounds */
    bool marked;       /* a descendant has a % or a # */
    bool lettered;     /* there is text in it */
    bool rounded;      /* a number in it was rounded */
    double grid_error; /* how far OpenSCAD's hidden grids would move a point of it */
    bool needs_kernel; /* for the node itself; its descendants have their own say */
    SvMesh *computed;  /* by the kernel; a flat shape stands one unit high */
} SvCsgFacts;

typedef struct {
    const SvCsgTree *tree;
    const SvCsgSource *source;
    SvCsgFacts *facts; /* by the nodes' indices */
    bool newer;        /* written by a version after 2021.01, which divides curves differently */
    size_t triangles_left;
    GHashTable *leaves; /* those made so far, to be shared */
    GError *error;
} SvConversion;

SvConversion sv_conversion_start(const SvCsgTree *tree, const SvCsgSource *source);
void sv_conversion_clear(SvConversion *conversion);

static inline SvCsgFacts *sv_csg_facts(const SvConversion *conversion, const SvCsgNode *node)
{
    return &conversion->facts[node->index];
}

/* Both put the file and the node's line before the cause. The first returns false. */
bool sv_conversion_fail(SvConversion *conversion, const SvCsgNode *node, SvError code, const char *format,
                        ...) G_GNUC_PRINTF(4, 5);
void sv_conversion_warn(const SvConversion *conversion, const SvCsgNode *node, const char *cause);

/* False after an error, and cancellation is one. */
bool sv_conversion_goes_on(SvConversion *conversion);

/* To be asked before so many triangles are made. Fails when they are past the limit. */
bool sv_conversion_afford(SvConversion *conversion, const SvCsgNode *node, double triangles);

/* The absolute path of the file that the node reads. */
char *sv_conversion_file(const SvConversion *conversion, const SvCsgNode *node);

/* How many sides OpenSCAD gives a circle, under the node's $fn, $fa and $fs. */
double sv_conversion_sides(const SvConversion *conversion, const SvCsgNode *node, double radius);

/* The map of a multmatrix, for flat shapes or for solids. Warns and returns false when it is not finite. */
bool sv_conversion_map(const SvConversion *conversion, const SvCsgNode *node, bool flat, SvRoundedMap *map);

/* The points of a polygon or polyhedron, as a new mesh with no triangles. */
SvMesh *sv_conversion_points(SvConversion *conversion, const SvCsgNode *node);

/* A face or path, as uint32_t. Indices that name none of the points are left out, with a warning. */
GArray *sv_conversion_indices(const SvConversion *conversion, const SvCsgNode *node, const SvCsgValue *list,
                              const SvMesh *points);

/* The stages, in order. The second refuses too many triangles of spheres and cylinders before any is made. */
void sv_csg_survey(SvConversion *conversion);
void sv_csg_check_primitives(SvConversion *conversion);
void sv_csg_run_kernel(SvConversion *conversion);
SvNode *sv_csg_convert(SvConversion *conversion);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvConversion, sv_conversion_clear)
