/* What the stages that turn OpenSCAD's tree into nodes share. They run in this order:
 *
 *   facts.c     checks each distinct node's arguments, and finds its dimension
 *   leaves.c    makes each distinct leaf, with shapes.c and imports.c, unless the cache has it
 *   convert.c   builds the tree of nodes, with the recipes of operations.c
 *
 * The first error sticks: after it, every stage gives empty results. */
#pragma once

#include "base/error.h"
#include "formats/csg/csg-file.h"

/* What a node of the tree without operands of its own gives. It is constant once made, and is cached. */
typedef struct {
    SvNode *node; /* to be duplicated; NULL for nothing */
    SvBounds bounds;
    SvVec3 offset;
    GPtrArray *warnings; /* char * */
} SvCsgLeaf;

typedef struct {
    SvDimension dimension;
    SvDimension operand_dimension; /* operands of the other one count as empty */
    int height;                    /* of its subtree */
    SvOrigin *origin;
    SvCsgLeaf *leaf;
} SvCsgFacts;

typedef struct {
    const SvCsgTree *tree;
    const SvCsgSource *source;
    SvCsgFacts *facts; /* by the nodes' indices */
    bool newer;        /* written by a version after 2021.01, which divides curves differently */
    GError *error;
} SvConversion;

SvConversion sv_conversion_start(const SvCsgTree *tree, const SvCsgSource *source);
void sv_conversion_clear(SvConversion *conversion);

static inline SvCsgFacts *sv_csg_facts(const SvConversion *conversion, const SvCsgNode *node)
{
    return &conversion->facts[node->index];
}

/* Both put the node's file and line before the cause. */
void sv_conversion_fail(SvConversion *conversion, const SvCsgNode *node, SvError code, const char *format,
                        ...) G_GNUC_PRINTF(4, 5);
void sv_conversion_warn(const SvConversion *conversion, const SvCsgNode *node, const char *cause);

/* False after an error, and cancellation is one. */
bool sv_conversion_goes_on(SvConversion *conversion);

/* The absolute path of the file that the node reads. */
char *sv_conversion_file(const SvConversion *conversion, const SvCsgNode *node);

/* The node's $fn, $fa and $fs, within what a document can hold. */
SvFineness sv_conversion_fineness(const SvConversion *conversion, const SvCsgNode *node);

/* The argument, unless it is absent or not a finite number. */
double sv_csg_finite_argument(const SvCsgNode *node, const char *name, double otherwise);

/* Gives a text field the string of that argument, if it is one. */
void sv_csg_copy_string(const SvCsgNode *from, const char *argument, SvNode *to, const char *field);

/* The stages, in order. */
void sv_csg_find_facts(SvConversion *conversion);
void sv_csg_make_leaves(SvConversion *conversion);
SvNode *sv_csg_convert(SvConversion *conversion);

void sv_csg_leaf_unref(SvCsgLeaf *leaf);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvConversion, sv_conversion_clear)
