/* How much a view suffers from coincident faces, by the two measures of Vasilakis and Fudos, "Depth-Fighting
 * Aware Methods for Multifragment Rendering". Both are about plain depth peeling, which keeps one face of
 * each layer. */
#pragma once

#include "base/progress.h"
#include "render/camera.h"

typedef struct {
    double fighting; /* C_p: the share of the covered pixels at which some faces coincide */
    double hits;     /* R_h: the share of all the fragments that plain peeling would find */
    int most_faces;  /* in one layer */
} SvCoplanarity;

/* Casts a grid of some tens of thousands of rays across the picture, and counts the faces that are ahead of
 * the eye and that the sections keep. Returns false when it is cancelled. */
bool sv_measure_coplanarity(const SvScene *scene, const SvSections *sections, const SvCamera *camera,
                            const SvProgress *progress, SvCoplanarity *coplanarity);
