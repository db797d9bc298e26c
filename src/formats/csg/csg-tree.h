/* The syntax tree of a .csg file, which is what OpenSCAD makes of a model once all its code has run.
 * Equal subtrees are one node, so a node's address can key whatever is computed from it. */
#pragma once

#include "base/progress.h"
#include "language/origin.h"

#include <stdint.h>

typedef enum {
    SV_CSG_GROUP,
    SV_CSG_UNION,
    SV_CSG_DIFFERENCE,
    SV_CSG_INTERSECTION,
    SV_CSG_RENDER,
    SV_CSG_MULTMATRIX,
    SV_CSG_COLOR,
    SV_CSG_HULL,
    SV_CSG_MINKOWSKI,
    SV_CSG_RESIZE,
    SV_CSG_CUBE,
    SV_CSG_SPHERE,
    SV_CSG_CYLINDER,
    SV_CSG_POLYHEDRON,
    SV_CSG_SURFACE,
    SV_CSG_LINEAR_EXTRUDE,
    SV_CSG_ROTATE_EXTRUDE,
    SV_CSG_ROOF,
    SV_CSG_SQUARE,
    SV_CSG_CIRCLE,
    SV_CSG_POLYGON,
    SV_CSG_TEXT,
    SV_CSG_OFFSET,
    SV_CSG_FILL,
    SV_CSG_PROJECTION,
    SV_CSG_IMPORT,
    SV_CSG_KIND_COUNT,
} SvCsgKind;

typedef enum {
    SV_CSG_UNDEFINED, /* a range too */
    SV_CSG_BOOLEAN,
    SV_CSG_NUMBER,
    SV_CSG_STRING,
    SV_CSG_LIST,
} SvCsgType;

typedef struct SvCsgValue SvCsgValue;

struct SvCsgValue {
    SvCsgType type;
    union {
        uint32_t digits; /* the significant digits of a number, less trailing zeros; 0 if it is exact */
        uint32_t count;  /* of a list */
    };
    union {
        double number; /* 0 or 1 for a boolean */
        char *string;
        SvCsgValue *items;
    };
};

typedef struct {
    const char *name; /* the tree's; empty for an unnamed argument */
    SvCsgValue value;
} SvCsgArgument;

typedef struct SvCsgNode SvCsgNode;

struct SvCsgNode {
    SvCsgKind kind;
    bool ghost, highlight; /* % and # */
    size_t line;           /* of its first occurrence */
    SvOrigin *origin;      /* owned; NULL in a .csg file. Nodes of different origins are not equal */
    size_t index;          /* its place in SvCsgTree.nodes */
    SvCsgArgument *arguments;
    const SvCsgNode **children;
    size_t argument_count, child_count;
    guint hash;
};

typedef struct {
    GPtrArray *nodes; /* SvCsgNode *: each distinct one, after its children */
    const SvCsgNode *root;
    bool is_newer; /* its source is known to be for a version after 2021.01 */
    GHashTable *distinct;
    GStringChunk *names;
} SvCsgTree;

SvCsgTree *sv_csg_tree_new(void);
void sv_csg_tree_free(SvCsgTree *tree);

/* Takes over what `node` points to, and returns the tree's one node that equals it. */
const SvCsgNode *sv_csg_tree_add(SvCsgTree *tree, SvCsgNode *node);

/* Drops the nodes that the root does not reach, and numbers the others anew. No node may be added afterwards.
 */
void sv_csg_tree_prune(SvCsgTree *tree);

/* Whether the root has a leaf that is no ghost. */
bool sv_csg_tree_has_shape(const SvCsgTree *tree);

void sv_csg_node_clear(SvCsgNode *node);
void sv_csg_value_clear(SvCsgValue *value);

const char *sv_csg_kind_name(SvCsgKind kind);

/* These never return NULL: what is absent is undefined. The main argument may also be the first unnamed one.
 */
const SvCsgValue *sv_csg_argument(const SvCsgNode *node, const char *name);
const SvCsgValue *sv_csg_main_argument(const SvCsgNode *node, const char *name);
const SvCsgValue *sv_csg_item(const SvCsgValue *list, size_t index);

/* An item of a list, or the one number that stands for all its items. */
const SvCsgValue *sv_csg_component(const SvCsgValue *value, size_t index);

static inline size_t sv_csg_length(const SvCsgValue *value)
{
    return value->type == SV_CSG_LIST ? value->count : 0;
}

static inline double sv_csg_number(const SvCsgValue *value, double otherwise)
{
    return value->type == SV_CSG_NUMBER ? value->number : otherwise;
}

static inline bool sv_csg_is_true(const SvCsgValue *value)
{
    return (value->type == SV_CSG_BOOLEAN || value->type == SV_CSG_NUMBER) && value->number != 0;
}

/* Whether it has a shape of its own. An extrusion that names a file does. */
bool sv_csg_is_leaf(const SvCsgNode *node);

/* How many of its children are not ghosts. */
size_t sv_csg_operand_count(const SvCsgNode *node);

/* The file that the node reads, as written; NULL when it reads none. */
const char *sv_csg_file(const SvCsgNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvCsgTree, sv_csg_tree_free)
