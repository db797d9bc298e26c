/* Joins the beads that end at one corner. Two meet in a mitre. Three that are all convex, or all concave,
 * are joined by a piece of their ball, or for chamfers by a triangle. */
#pragma once

#include "evaluation/fillets/bead.h"

typedef struct {
    SvBead *bead;
    int end;
} SvBeadEnd;

/* The ends that are at one point. Where there are more than three, none is joined. */
typedef struct {
    SvBeadEnd ends[3];
    int count;
} SvBeadCorner;

/* The corners (SvBeadCorner) at which several beads end. */
GArray *sv_bead_corners_new(SvBead *beads, size_t count, double gap);

/* At a corner of convex and concave edges, the one that the others should go around; otherwise NULL. */
const SvBead *sv_bead_corner_odd_one(const SvBeadCorner *corner);

/* Sets the beads' ends. Returns whether a piece must go between them. */
bool sv_bead_corner_join(const SvBeadCorner *corner);

/* `normals` is as for sv_bead_mesh(), but ends with the last vertex on the ball. */
SvMesh *sv_bead_corner_mesh(const SvBeadCorner *corner, SvBlend blend, GArray *normals);
