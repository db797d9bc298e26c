/* What decides whether a feature line passes between two neighbouring samples, on both engines. Lengths are
 * in samples. See render/paint/marks.c for the method. */
#ifndef SV_LINE_THRESHOLDS_H
#define SV_LINE_THRESHOLDS_H

/* The least step between two faces' planes that draws a line. Where the faces are bent against each other,
 * facets too small to be seen explain more of a step. They count as flat above this cosine. */
#define SV_FLAT_STEP 0.1f
#define SV_BENT_STEP 0.35f
#define SV_FLAT_COSINE 0.995f

/* Seen aslant, two samples are far apart, and a whole facet can lie unseen between them. Its tilt explains a
 * step of this share of their jump in depth, though never of more than a sample. */
#define SV_UNSEEN_TILT 0.2f

/* What packing a normal adds to a step, as a share of the jump, and what rounding adds, as a share of the
 * depth. */
#define SV_NORMAL_ERROR 0.004f
#define SV_DEPTH_ERROR 1e-6f

/* A crease across which the depth jumps by this much is a silhouette, seen at a grazing angle. */
#define SV_SILHOUETTE_JUMP 24.0f

/* A pair of samples that runs along a crease, rather than across it, says little about it. This is the least
 * ratio of across to along. */
#define SV_LEAST_CROSSING 0.3f

/* A sample's hint is what lines need to know of its face beside the plane. Its three low bytes are the
 * shading normal, towards the eye, in signed 127ths. */
#define SV_HINT_UNIT 127.0f
#define SV_HINT_TURN_SHIFT                                                                                   \
    24 /* three bits, k: the shading normal turns by at most 2^k least turns over a sample's size */
#define SV_HINT_MOST_TURN 7
#define SV_LEAST_TURN 0.008f      /* radians */
#define SV_HINT_PIECE 0x08000000u /* see sv_leaf_is_piece() */

/* The triangle of a mesh reaches past the neighbouring sample on this side, by the margin. If that sample
 * shows another face all the same, then the two cut through each other. */
#define SV_HINT_COVERS_RIGHT 0x10000000u
#define SV_HINT_COVERS_BELOW 0x20000000u
#define SV_HINT_COVERS_LEFT 0x40000000u
#define SV_HINT_COVERS_ABOVE 0x80000000u
#define SV_COVER_MARGIN 0.01f

/* Surfaces that cut through each other have a line however gently they meet, unless one continues the other,
 * as a fillet does its wall. They do not when their planes differ by the first of these, and their shading
 * normals by the second more than their curvature explains. In radians. */
#define SV_LEAST_MEETING 0.025f
#define SV_LEAST_SHADING_JUMP 0.045f

/* A surface made of pieces has slivers, seams and tiny folds where it is meant to be smooth, and is shaded
 * so. Where its shading normals differ by less than this chord, of 30 degrees, it has no crease, and a step
 * must be this high. */
#define SV_SMOOTH_CHORD 0.52f
#define SV_SMOOTH_STEP 1.5f

#endif
