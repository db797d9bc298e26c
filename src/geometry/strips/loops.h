/* Without its matched edges, the dual graph is a set of loops. This joins those of each component. */
#pragma once

#include "geometry/strips/dual.h"

/* What the strip does at a triangle's matched edge. The triangle's mate has the same. */
typedef enum {
    SV_JOINT_NONE,  /* it stays clear of the edge */
    SV_JOINT_SWAP,  /* the pair gets its other diagonal, and the strip passes through twice */
    SV_JOINT_SPLIT, /* the same with a vertex in the middle of the edge, and so four triangles */
} SvJoint;

/* Changes `matched`, from sv_dual_match(), around nodal vertices. Returns a joint for each triangle; free
 * them with g_free(). */
SvJoint *sv_dual_join_loops(const SvDual *dual, uint32_t *matched);

/* The edge by which a loop leaves the triangle that it entered by `entry`. */
static inline uint32_t sv_loop_exit(const uint32_t *matched, uint32_t entry)
{
    const uint32_t next = sv_half_edge_next(entry);
    return next == matched[entry / 3] ? sv_half_edge_previous(entry) : next;
}
