/* A document at one time, flattened: placed surfaces, and a tree of unions and intersections over them.
 * A scene is constant, counted by reference, and readable from any thread. */
#pragma once

#include "geometry/surface/surface.h"
#include "model/document.h"

#define SV_NO_INDEX UINT32_MAX

typedef struct {
    const SvSurface *surface; /* owned by the scene; leaves may share one */
    SvAffine to_world;        /* invertible. Under a mirror the triangles run clockwise seen from outside */
    bool mirrored;
    SvRule rule;
    SvColour colour; /* of its material */
    bool painted;    /* its own faces show the colours of its surface's triangles, where those have any */

    /* A face with the unit world normal n has the tolerance |n| . error + tolerance, before the rounding of
     * whoever casts the rays. */
    SvVec3 error;
    double tolerance;

    uint32_t node;   /* its place in SvScene.nodes */
    uint32_t part;   /* leaves of one part belong to one operand of the outermost unions */
    SvNodeId source; /* the document's leaf; arrays and deformation steps make several leaves of one */
    bool cutter;     /* under an odd number of negations: it takes material away */
    bool half_space; /* its surface is a box that reaches past the other leaves, of which only the top is real
                      */
    bool deformed;   /* made by a deformation history */
    bool repeat;     /* the leaf before is the same surface in the same place, under another rule */
    bool correction; /* of a deformation history, within a box; see model/steps/corrections.h */
} SvLeaf;

/* Whether the leaf only helps to trim a deformed surface. Its faces are no part of that surface, and so its
 * winding number is no part of that surface's. */
static inline bool sv_leaf_is_auxiliary(const SvLeaf *leaf)
{
    return leaf->repeat || leaf->correction;
}

typedef enum {
    SV_OPERATOR_LEAF,
    SV_OPERATOR_UNION,
    SV_OPERATOR_INTERSECTION,
} SvOperator;

/* Nodes are stored in preorder: a node's first child follows it, and each next one is at the `end` of the one
 * before. A difference is an intersection whose later children are negated.
 *
 * Give each node a balance: +1 for each plain child that is in, -1 for each negated child that is in. A node
 * is in when its balance reaches `needed`. So with no leaf in, every balance is 0 and every node is out. */
typedef struct {
    SvOperator operation;
    bool negated;    /* its parent, an intersection, takes its complement */
    uint32_t parent; /* SV_NO_INDEX for the root */
    uint32_t end;    /* the index after its last descendant */
    uint32_t needed; /* 1 for a union or a leaf; the number of plain children for an intersection */
    uint32_t leaf;   /* SV_NO_INDEX for a group */
    SvBounds bounds; /* holds all of the node that can matter to the result, tolerance included */
} SvSceneNode;

/* What evaluation has to say about a node. */
typedef struct {
    SvNodeId node;
    SvOrigin *origin; /* the node's; may be NULL */
    char *text;       /* "file:line: cause", or the node's name in place of the first two */
    bool is_fault;    /* the node could not be made, so the scene lacks it */
} SvNote;

typedef struct SvScene SvScene;

struct SvScene {
    uint64_t serial;    /* never used twice, so it can key a cache */
    SvSceneNode *nodes; /* the root is first; an empty scene has none */
    SvLeaf *leaves;     /* in the order of the tree */
    size_t node_count, leaf_count;
    size_t triangle_count; /* over all leaves */
    SvBounds bounds;       /* holds the result, though not tightly where it was cut */
    bool painted;          /* some leaf is */
    bool translucent;      /* some leaf that gives material has an alpha below 1 */
    SvScene *ghosts;       /* the union of the % and # subtrees, in their ghost colours; NULL without any */
    SvNote *notes;
    size_t note_count;
};

/* Fails with the first fault among the notes. What leaves the program as a solid must pass this. */
bool sv_scene_check(const SvScene *scene, GError **error);

/* The union of the scene's cutters, each leaf by itself, for showing them as ghosts. */
SvScene *sv_scene_new_cutters(const SvScene *scene);

SvScene *sv_scene_ref(const SvScene *scene);
void sv_scene_unref(SvScene *scene);

/* The colour of a leaf that has been given none. */
SvColour sv_scene_default_colour(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvScene, sv_scene_unref)
