/* Names for the flat faces of a solid, and for its edges, that stay good when its dimensions change.
 *
 * A face of the result is a face of one leaf. It is named by the node that makes that leaf, by the way it
 * looks in the leaf's own space, and, to tell it from others that look the same way, by the share of the leaf
 * that it spans. scene/faces.h gives names, and finds what they stand for. */
#pragma once

#include "model/node.h"

enum {
    SV_MAX_NAMED_COPIES = 4,
    SV_MAX_EDGES = 10000, /* of one fillet; docs/limits.md states the same number */
};

typedef struct {
    SvNodeId pattern; /* 0 when this entry is not in use */
    int index;
} SvCopyName;

typedef struct {
    SvNodeId node;                          /* 0 when it is known to be gone */
    SvCopyName copies[SV_MAX_NAMED_COPIES]; /* of any other pattern, the first copy is meant */
    SvVec3 normal;                          /* of unit length, out of the leaf */
    SvBounds span;                          /* from 0 to 1 across the leaf's bounds */
    int peers;                              /* how many other faces of the leaf had that normal */
    bool facet;                             /* it is a small part of something curved */
    bool inward;                            /* the material is outside the leaf, as in a hole */
} SvFaceName;

typedef enum {
    SV_EDGE_BLENDED,
    SV_EDGE_LOST,    /* its faces are gone, or no longer meet */
    SV_EDGE_CRAMPED, /* there is no room for so large a fillet */
} SvEdgeState;

/* All of the line along which two faces meet, and whatever continues it smoothly around the first. */
typedef struct {
    SvFaceName faces[2];
    bool loop;         /* it turns corners as well, and so goes right around the first face */
    SvEdgeState state; /* as evaluation/edge-states.h last found it. It is not saved */
} SvEdgeName;

/* A box from g_atomic_rc_box_alloc(), which is constant once shared. */
struct SvEdgeList {
    size_t count;
    SvEdgeName edges[];
};

SvEdgeList *sv_edge_list_new(const SvEdgeName *edges, size_t count);

/* Takes over the reference to `edges`, which may be NULL. The node is not yet shared. */
void sv_node_set_edges(SvNode *node, SvEdgeList *edges);

/* Adds the node's edges to a digest of its content. */
void sv_digest_edges(const SvNode *node, SvDigest *digest);

/* Which copy of that pattern the face is on. */
int sv_face_name_copy(const SvFaceName *name, SvNodeId pattern);

/* From the space of the copy of `path[count - 1]` that the name means, to that above `path[0]`. */
SvAffine sv_face_name_transform(const SvFaceName *name, const SvNode *const *path, size_t count, double time);

/* Whether any of its nodes is attached, or has edges. */
bool sv_tree_names_faces(const SvNode *root);

typedef void (*SvFaceNameChange)(SvFaceName *name, gconstpointer data);

/* The tree with every name in it changed. Nodes in which nothing changes are shared. */
SvNode *sv_tree_change_face_names(const SvNode *root, SvFaceNameChange change, gconstpointer data);

/* Pairs the ids of two trees of one shape, in a table for the change below. */
void sv_tree_pair_ids(const SvNode *old, const SvNode *fresh, GHashTable *ids);

/* The change for nodes that have been given new ids. `ids` is a GHashTable from the old to the new, as made
 * by GUINT_TO_POINTER(). */
void sv_face_name_follow_ids(SvFaceName *name, gconstpointer ids);
