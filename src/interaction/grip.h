/* A selection as something to take hold of: where it is, and how the document changes when it is carried.
 * A grip is constant and counted by reference. Under a pattern, it holds the first copy. */
#pragma once

#include "scene/scene.h"

typedef struct {
    SvDocument *document;
    double time;
    GArray *ids;     /* of the outermost selected nodes, in the order of the tree */
    GArray *parents; /* for each, the SvAffine from its parent's space to the world */
    SvScene *scene;  /* those nodes alone */

    /* These three follow the node that was selected last. */
    SvVec3 origin;
    SvVec3 axes[3]; /* at right angles, of unit length and right-handed */

    int round_axes; /* so many of the first axes are radii of a lone primitive, and stretch together */
    double radius;  /* of that primitive, in the world */

    SvBounds box; /* of the whole selection, along the axes from the origin; never empty */
} SvGrip;

/* NULL when none of the nodes can be moved. */
SvGrip *sv_grip_new(const SvDocument *document, const SvNodeId *ids, size_t count, double time);
SvGrip *sv_grip_ref(const SvGrip *grip);
void sv_grip_unref(SvGrip *grip);

/* From coordinates along the grip's axes to the world. */
SvAffine sv_grip_frame(const SvGrip *grip);
SvVec3 sv_grip_centre(const SvGrip *grip);

/* A new document in which `motion`, a map of the world, has carried the selection. A stretched primitive gets
 * new dimensions where they can express it, and a node with keyframes gets a key. When the motion is a turn,
 * `degrees` is its angle, which lets a node's own angles count on past a half turn. */
SvDocument *sv_grip_carry(const SvGrip *grip, const SvAffine *motion, double degrees);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvGrip, sv_grip_unref)
