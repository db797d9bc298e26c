/* The cross-section of a fillet or a chamfer along one segment of an edge.
 *
 *     outer 0 +----------+ apex      At a convex edge this is a cutter, and at a concave one a filler. It
 *   ----------+-.._      |           reaches a little past both faces, into the air or into the solid, so it
 *    contact 0      `.   |           leaves no skin even where they are curved or rounded off.
 *                     \  |
 *            contact 1 +-+ outer 1
 *                      |
 */
#pragma once

#include "scene/edges.h"

typedef struct {
    double size; /* a fillet's radius, or how far a chamfer is set back along each face */
    int sides;   /* of a whole circle; 0 for a chamfer */
} SvBlend;

/* Points are offsets from the edge, at right angles to it. */
typedef struct {
    SvVec3 contacts[2], normals[2]; /* where it meets each face, and the face's normal there */
    SvVec3 centre, apex;
    double sign;       /* 1 at a convex edge, and -1 at a concave one */
    double margin;     /* by which it reaches past the faces */
    double setback;    /* of the further contact */
    double support[2]; /* the share of the segment along which each contact is on its face */
    bool is_flat;      /* both contacts are in the planes that meet at the edge */
} SvBlendProfile;

enum {
    SV_BLEND_OUTER_POINTS = 3
};

/* `mitres` are the planes between which the segment's share of the bead lies. */
SvBlendProfile sv_blend_profile_new(SvEdgeTracer *tracer, const SvEdgeSegment *segment,
                                    const SvPlane mitres[2], bool convex, SvBlend blend);

/* How many straight pieces its curve needs. */
int sv_blend_profile_steps(const SvBlendProfile *profile, SvBlend blend);

/* From 0 to `steps` the points run along the curve, from the first contact. Then come the outer points:
 * beside the second contact, at the apex, and beside the first. */
SvVec3 sv_blend_profile_point(const SvBlendProfile *profile, int index, int steps);

/* The direction out of the cutter or filler at a point of a fillet's curve. */
SvVec3 sv_blend_profile_normal(const SvBlendProfile *profile, int index, int steps);

/* The point at that share of the way from one unit vector to another, around the shorter arc. */
SvVec3 sv_vec3_turn_towards(SvVec3 from, SvVec3 to, double share);

/* How much of the line beside a segment, between two distances along it, is inside the solid. */
double sv_length_inside(SvEdgeTracer *tracer, const SvEdgeSegment *segment, SvVec3 offset, double from,
                        double to);

/* How far along a segment the line at `offset` from it meets a plane. */
double sv_segment_meeting(const SvEdgeSegment *segment, SvVec3 offset, SvPlane plane);
