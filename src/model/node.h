/* A node of a document's tree.
 *
 * Nodes are counted by reference. The maker of a node may change it until it is shared; from then on it is
 * constant and any thread may read it. An edit copies the nodes from the root down to the one that changes,
 * and shares the rest, which is all that undo needs. */
#pragma once

#include "geometry/mesh.h"
#include "model/rule.h"
#include "model/steps.h"
#include "model/track.h"
#include "model/view.h"

/* Names a node across edits: a changed copy keeps it. It is unique in a tree, never 0, and not saved. */
typedef uint32_t SvNodeId;

typedef enum {
    SV_NODE_UNION,
    SV_NODE_INTERSECTION,
    SV_NODE_DIFFERENCE,
    SV_NODE_LINEAR_ARRAY,   /* the united children, `count` times, each `step` further */
    SV_NODE_CIRCULAR_ARRAY, /* the same about `axis`, each `degrees` / `count` further */
    SV_NODE_MIRROR,         /* their image in the plane normal to `axis`, with the original if `count` is 2 */

    SV_NODE_BOX,        /* size, centred */
    SV_NODE_SPHERE,     /* radius, sides */
    SV_NODE_CYLINDER,   /* radius, height, sides, centred */
    SV_NODE_CONE,       /* radius, second_radius (top), height, sides, centred */
    SV_NODE_PRISM,      /* as a cylinder; it is meant to have few sides */
    SV_NODE_TORUS,      /* radius, second_radius (tube), sides, second_sides */
    SV_NODE_HALF_SPACE, /* z <= 0 */
    SV_NODE_MESH,
    SV_NODE_SUBDIVISION,  /* the Loop surface of `mesh`; level */
    SV_NODE_NURBS_SPHERE, /* `mesh` has the control points, `sides` around and `second_sides` along; level */
    SV_NODE_NURBS_TORUS,  /* the same, closed both ways */
    SV_NODE_KIND_COUNT,
} SvNodeKind;

typedef enum {
    SV_ROLE_SOLID,
    SV_ROLE_HIGHLIGHT, /* OpenSCAD's #: takes part, and shows as a ghost as well */
    SV_ROLE_GHOST,     /* OpenSCAD's %: shows as a ghost, and is no operand of its parent */
} SvRole;

/* The dimensions of a primitive or a pattern. SvNodeKind says which ones each kind uses. */
typedef struct {
    SvVec3 size, step, axis;
    double radius, second_radius, height, degrees;
    int sides, second_sides, count;
    int level; /* of tessellation; 0 follows the view */
    bool centred;
} SvShape;

/* Scales, then rotates (in degrees, about X, Y and Z in turn), then translates. */
typedef struct {
    SvVec3 translation, rotation, scale;
} SvPlacement;

typedef struct SvNode SvNode;

struct SvNode {
    SvNodeId id;
    SvNodeKind kind;
    char *name; /* UTF-8; NULL when the user gave none */

    SvPlacement placement;
    SvTrack *track;  /* when it has keys, they replace `placement` */
    SvAffine matrix; /* applied before the placement: what a placement cannot say, such as a shear */

    /* How far along each of the parent's axes the rounding of this node's own numbers (its transform and its
     * dimensions) may have moved any point below it. Faces closer than their errors count as flush. */
    SvVec3 error;

    bool has_colour; /* the innermost colour on the way down to a leaf wins */
    SvColour colour;
    SvRole role;
    bool hidden; /* left out, as if it were not a child of its parent */
    SvShape shape;

    /* Groups */
    SvNode **children;
    size_t child_count;

    /* Leaves */
    SvRule rule;
    SvMesh *mesh;  /* NULL for a half-space, and for a linked mesh that is missing */
    char *source;  /* a linked mesh's absolute path; NULL when the mesh is embedded or made from `shape` */
    char *repairs; /* what was mended on import, as translated lines; NULL when nothing was */
    SvSteps *steps;
};

/* A node with a fresh id, no transform and the kind's default dimensions. A primitive has no mesh until
 * sv_node_tessellate(). */
SvNode *sv_node_new(SvNodeKind kind);

/* A copy that may be changed. It has the same id, and shares the children and the mesh. */
SvNode *sv_node_copy(const SvNode *node);

/* A copy of the whole subtree with fresh ids. Meshes are shared. */
SvNode *sv_node_duplicate(const SvNode *node);

SvNode *sv_node_ref(const SvNode *node);
void sv_node_unref(SvNode *node);

/* Takes over the reference to `child`. */
void sv_node_append(SvNode *node, SvNode *child);

/* Turns a group into another kind of group, with that kind's default dimensions. */
void sv_node_set_operator(SvNode *node, SvNodeKind kind);

/* Makes a primitive's mesh from its shape. Other kinds are left as they are. */
void sv_node_tessellate(SvNode *node);

/* From the node's space to its parent's, at `time`. */
SvPlacement sv_node_placement(const SvNode *node, double time);
SvAffine sv_node_transform(const SvNode *node, double time);
SvAffine sv_placement_to_affine(const SvPlacement *placement);

/* How many times a group repeats its children, and where copy number `index` goes in the group's space. */
int sv_node_copy_count(const SvNode *node);
SvAffine sv_node_copy_transform(const SvNode *node, int index);

static inline bool sv_node_is_leaf(const SvNode *node)
{
    return node->kind >= SV_NODE_BOX;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvNode, sv_node_unref)
