/* A bead is a profile swept along one run of an edge, between two planes: a cutter or a filler. */
#pragma once

#include "evaluation/fillets/profile.h"

/* The ends of a run are numbered 0 for its start and 1. */
typedef struct {
    const SvEdgeRun *run;
    SvBlendProfile *profiles; /* one for each segment */
    int steps;                /* of all of them */
    SvPlane *mitres; /* one for each joint, facing along the run. The first and last of an open run end it */
    bool joined[2];  /* another bead or a corner piece carries on from that end */
} SvBead;

/* It ends at the faces that stop the run. */
SvBead sv_bead_new(SvEdgeTracer *tracer, const SvEdgeRun *run, SvBlend blend);
void sv_bead_clear(SvBead *bead);

/* The segment at an end, its profile, the end of the edge, and the direction out of it. */
const SvEdgeSegment *sv_bead_end_segment(const SvBead *bead, int end);
const SvBlendProfile *sv_bead_end_profile(const SvBead *bead, int end);
SvVec3 sv_bead_end_point(const SvBead *bead, int end);
SvVec3 sv_bead_end_direction(const SvBead *bead, int end);

/* The plane at an end, with its normal out of the bead. */
SvPlane sv_bead_end_plane(const SvBead *bead, int end);

/* Whether a joint is so near an end that the bead may reach past that end's plane there. */
bool sv_bead_is_near_end(const SvBead *bead, guint joint, int end);

/* Ends it at the plane through `point`, whose normal may have either sign and any length. */
void sv_bead_set_end(SvBead *bead, int end, SvVec3 point, SvVec3 normal);

/* The plane of the face that stops an edge may be one facet of a curved one. These move the ends that are not
 * joined: the first back, to keep out of what blocks the edge, and the second on, to clear what cuts it off.
 */
void sv_bead_keep_clear(SvBead *bead, SvEdgeTracer *tracer);
void sv_bead_run_out(SvBead *bead, SvEdgeTracer *tracer);

/* Where a point of the profile is at a joint. Joint 0 is the start, and each segment ends at the next. */
SvVec3 sv_bead_point(const SvBead *bead, guint joint, int index);

/* Where the edge bends more tightly than the profile is wide, the mesh folds over itself. Its solid is that
 * of the positive rule. `normals` (SvVec3) gets one for each vertex, which is zero off the curve. */
SvMesh *sv_bead_mesh(const SvBead *bead, GArray *normals);

/* A line a little outside a face, `share` of the way from the edge to the contact. It must be in the air for
 * a cutter, which would otherwise undercut something, and in the solid for a filler, which would overhang. */
SvVec3 sv_blend_profile_clearance(const SvBlendProfile *profile, int side, double share);
