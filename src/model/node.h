/* A node of a document's tree.
 *
 * Nodes are counted by reference. The maker of a node may change it until it is shared; from then on it is
 * constant and any thread may read it. An edit copies the nodes from the root down to the one that changes,
 * and shares the rest, which is all that undo needs. */
#pragma once

#include "language/origin.h"
#include "model/kinds.h"
#include "model/rule.h"
#include "model/steps/steps.h"
#include "model/track.h"
#include "model/view.h"

/* Names a node across edits: a changed copy keeps it. It is unique in a tree, never 0, and not saved. */
typedef uint32_t SvNodeId;

/* Marks an id that was derived from a node's place in a source, and so is the same each time that is read. */
#define SV_DERIVED_ID (UINT32_C(1) << 31)

typedef enum {
    SV_ROLE_SOLID,
    SV_ROLE_HIGHLIGHT, /* OpenSCAD's #: takes part, and shows as a ghost as well */
    SV_ROLE_GHOST,     /* OpenSCAD's %: shows as a ghost, and is no operand of its parent */
} SvRole;

/* Scales, then rotates (in degrees, about X, Y and Z in turn), then translates. */
typedef struct {
    SvVec3 translation, rotation, scale;
} SvPlacement;

typedef struct SvNode SvNode;
typedef struct SvAttachment SvAttachment;
typedef struct SvEdgeList SvEdgeList;

struct SvNode {
    SvShape shape; /* first, so that a field's offset counts from the node as well */
    SvNodeId id;
    SvNodeKind kind;
    char *name;       /* UTF-8; NULL when the user gave none */
    SvOrigin *origin; /* the statement that made it; NULL unless it was read from a source. It is not saved */

    SvPlacement placement;
    SvTrack *track;           /* when it has keys, they replace `placement` */
    SvAffine matrix;          /* applied before the placement: what a placement cannot say, such as a shear */
    SvAttachment *attachment; /* NULL unless it is placed on a face; see model/faces/attachment.h */

    /* How far along each of the parent's axes the rounding of this node's own numbers (its transform and its
     * dimensions) may have moved any point below it. Faces closer than their errors count as flush. */
    SvVec3 error;

    bool has_colour; /* the innermost colour on the way down to a leaf wins */
    SvColour colour;
    SvRole role;
    bool hidden; /* left out, as if it were not a child of its parent */

    GArray
        *drivers; /* SvDriver, constant and shared by copies; NULL for none. See model/parameters/driver.h */

    /* Groups */
    SvNode **children;
    size_t child_count;
    SvEdgeList *edges; /* those that a fillet or a chamfer acts on; may be NULL */

    /* Leaves */
    SvRule rule;
    SvMesh *mesh;  /* NULL for a half-space, a flat shape, and a linked mesh that is missing */
    char *source;  /* a linked file's absolute path; NULL when the mesh is embedded or made from `shape` */
    char *repairs; /* what was mended on import, as translated lines; NULL when nothing was */
    char *fault;   /* why it could not be made, and so is empty; NULL when it is sound */
    SvSteps *steps;
};

/* A node with a fresh id, no transform and the kind's default dimensions. A primitive has no mesh until
 * sv_node_tessellate(). */
SvNode *sv_node_new(SvNodeKind kind);

/* A copy that may be changed. It has the same id, and shares the children and the mesh. */
SvNode *sv_node_copy(const SvNode *node);

/* A copy of the whole subtree with fresh ids. Meshes are shared. Names of the subtree's own faces become
 * names of the copy's. */
SvNode *sv_node_duplicate(const SvNode *node);

SvNode *sv_node_ref(const SvNode *node);
void sv_node_unref(SvNode *node);

/* Takes over the reference to `child`. */
void sv_node_append(SvNode *node, SvNode *child);

/* Turns a group into another kind of group, with that kind's default dimensions. */
void sv_node_set_operator(SvNode *node, SvNodeKind kind);

/* Makes a primitive's mesh from its shape. Other kinds are left as they are. */
void sv_node_tessellate(SvNode *node);

/* Whether the field is newer than the node's kind, and is as new nodes have it. It is then not saved. */
bool sv_node_omits_field(const SvNode *node, const SvField *field);

/* Of its kind and its fields alone. */
SvDigest sv_node_digest_fields(const SvNode *node);

/* From the node's space to its parent's, at `time`. */
SvPlacement sv_node_placement(const SvNode *node, double time);
SvAffine sv_node_transform(const SvNode *node, double time);
SvAffine sv_placement_to_affine(const SvPlacement *placement);

/* That of its kind, or else of its first operand that has one. */
SvDimension sv_node_dimension(const SvNode *node);

/* How many times a group repeats its children, and where copy number `index` goes in the group's space. */
int sv_node_copy_count(const SvNode *node);
SvAffine sv_node_copy_transform(const SvNode *node, int index);

static inline bool sv_node_is_leaf(const SvNode *node)
{
    return sv_kind_is_leaf(node->kind);
}

static inline const SvKind *sv_node_kind(const SvNode *node)
{
    return &sv_kinds[node->kind];
}

static inline bool sv_node_has_edges(const SvNode *node)
{
    return node->kind == SV_NODE_FILLET || node->kind == SV_NODE_CHAMFER;
}

/* Whether it takes part in its parent's result. */
static inline bool sv_node_is_operand(const SvNode *node)
{
    return !node->hidden && node->role != SV_ROLE_GHOST;
}

/* Whether its `mesh` is its own data, embedded or linked, and not made from its fields. */
static inline bool sv_node_stores_mesh(const SvNode *node)
{
    return sv_node_kind(node)->family == SV_FAMILY_MESH || sv_node_kind(node)->family == SV_FAMILY_SPLINE;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvNode, sv_node_unref)
