/* What the stages that make a solid share: its scale, its threads, and what went wrong. */
#pragma once

#include "base/progress.h"
#include "base/workers.h"
#include "geometry/vector.h"

#include <stdatomic.h>
#include <stdint.h>

typedef enum {
    SV_FLAW_NONE,
    SV_FLAW_CANCELLED,
    SV_FLAW_TOO_LARGE,
    SV_FLAW_CROWDED,  /* it ran out of patience */
    SV_FLAW_OPEN,     /* the pieces of the surface do not fit together */
    SV_FLAW_TANGLED,  /* a flat face's outline crosses itself */
    SV_FLAW_CROSSING, /* triangles are flat, or cross */
} SvFlaw;

typedef enum {
    SV_GOAL_SINGLE,
    SV_GOAL_DOUBLE,
    SV_GOAL_OPERAND, /* for a larger problem: in double precision, with a closed surface around each material
                      */
} SvSolveGoal;

typedef struct {
    /* The terms. */
    SvWorkers *workers;
    const SvProgress *progress;
    SvSolveGoal goal;
    double accuracy; /* as in SvSolidParams */
    double
        flush_rounding; /* faces that are about this close are flush, as the floats of a picture make them */
    size_t patience;    /* the most `waste` to put up with; 0 for any */

    /* Set for each attempt. Positions are measured from the problem's origin. */
    uint32_t attempt;       /* from 0. It seeds all that is random */
    SvBounds bounds;        /* holds the result */
    double rounding;        /* the step between the coordinates that the result can tell apart */
    double resolution;      /* vertices of a face that are closer than this become one */
    double least_tolerance; /* of a face */

    double reported;
    atomic_size_t waste; /* pairs of faces that are compared where many operands lie on each other */
    atomic_bool has_failed;
    SvFlaw flaw; /* the first */
    SvVec3 flaw_place;
} SvSolidJob;

/* For the thread that runs the job. It never goes backwards, and returns whether the job is sound. */
bool sv_solid_job_report(SvSolidJob *job, double fraction);

/* Any thread may call these. The first two return false once the attempt has failed or is cancelled. */
bool sv_solid_job_is_sound(SvSolidJob *job);
bool sv_solid_job_waste(SvSolidJob *job, size_t pairs);
void sv_solid_job_fail(SvSolidJob *job, SvFlaw flaw, SvVec3 place);

/* Some of a loop's items. How a loop is divided never depends on the number of threads, so results that are
 * kept by `number` and joined in that order do not either. */
typedef struct {
    size_t first, end, number;
    int worker;
} SvBatch;

typedef void (*SvBatchFunc)(SvBatch batch, gpointer data);

static inline size_t sv_batch_count(size_t count, size_t grain)
{
    return (count + grain - 1) / grain;
}

/* Does `count` items in batches of `grain`. Batches are left out once the job is not sound, which is what it
 * returns. */
bool sv_solid_job_run(SvSolidJob *job, size_t count, size_t grain, SvBatchFunc run, gpointer data);

/* Scrambles the bits of a number: the finalizer of SplitMix64. */
static inline uint64_t sv_scramble(uint64_t bits)
{
    bits = (bits + UINT64_C(0x9e3779b97f4a7c15));
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

/* A point between -1 and 1 on each axis that depends on nothing but `key` and the attempt. */
SvVec3 sv_solid_job_random(const SvSolidJob *job, uint64_t key);
