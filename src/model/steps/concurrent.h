/* Plays the steps that are under way at one moment, however many overlap.
 *
 * A step's move is worked out on the shape that it meets when all the steps before it are over, and is then
 * added to the shape as it is by now. Steps on different parts thus take no notice of each other, as in the
 * concurrent deformations of Rossignac, Fudos and Vasilakis, and those on one part add up. Their rules apply
 * in the order of the list, so the solid at the end is the same whatever the timing. */
#pragma once

#include "model/steps/playback.h"

typedef struct {
    SvPlayback *playback;
    double time;
    size_t next;
    SvDeformedMesh *planned; /* once the steps before `next` are over */
    SvDeformedMesh *actual;  /* with each of them as far as it has come */
} SvConcurrent;

/* Starts with the first step that is not over. Those that have begun must have been played. */
SvConcurrent sv_concurrent_new(SvPlayback *playback, SvMoment moment);
void sv_concurrent_clear(SvConcurrent *concurrent);

/* Plays the next step as far as it has come. `sweep`, unless it is NULL, gets what that swept. */
void sv_concurrent_advance(SvConcurrent *concurrent, SvSweep *sweep);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvConcurrent, sv_concurrent_clear)
