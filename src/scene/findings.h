/* What the coplanarity and interference views list. The lists are about the whole solid, wherever the camera
 * is. Each function may take seconds, and returns NULL when it is cancelled. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef enum {
    SV_FINDING_OVERLAP,       /* two parts share some volume */
    SV_FINDING_SELF_CROSSING, /* a leaf has a winding number other than 0 and 1; `second` is `first` */
    SV_FINDING_TOUCH,         /* two parts share a face, and no volume */
    SV_FINDING_FLUSH,         /* two leaves have faces in one place, whether or not those show */
} SvFindingKind;

typedef struct {
    SvFindingKind kind;
    SvNodeId first, second; /* leaves of the document; copies of one in a pattern are listed together */
    SvVec3 point;           /* one place where it happens */
    double area;            /* of flush faces */
} SvFinding;

/* An array of SvFinding, the largest area first. */
GArray *sv_find_flush_pairs(const SvScene *scene, const SvProgress *progress);

/* An array of SvFinding, the gravest kind first. A pair of parts is named by the leaves whose material meets.
 */
GArray *sv_find_interference(const SvScene *scene, const SvProgress *progress);
