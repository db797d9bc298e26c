/* Chooses the resolution at which a moving picture keeps up with the hand. A scale is the picture's pixels
 * for one of the viewer's, and times are in milliseconds. */
#pragma once

/* It starts zeroed. */
typedef struct {
    double cost; /* of a picture at scale 1, taking time to be in proportion to pixels */
    int step;    /* of the ladder of scales */
} SvPace;

/* At most `full`. */
double sv_pace_scale(const SvPace *pace, double full);

void sv_pace_record(SvPace *pace, double scale, double milliseconds);
double sv_pace_estimate(const SvPace *pace, double scale);
