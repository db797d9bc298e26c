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

#endif
