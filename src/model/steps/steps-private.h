/* What a history keeps for model/steps/playback.c. */
#pragma once

#include "model/steps/step.h"

/* The work that related histories share, with the lock that guards it and their entries' outcomes. */
typedef struct SvReplay SvReplay;

/* Counted by reference. Entries that differ only in their timing share their outcomes. */
typedef struct {
    SvStep step;
    uint32_t key;
    GPtrArray *outcomes; /* what the step did to the last few shapes that it met */
} SvStepEntry;

struct SvSteps {
    SvReplay *replay;
    size_t count;
    uint32_t next_key;
    double *starts, duration;
    double fused_time; /* the end of the last fuse, which no step may overlap */
    SvStepEntry *entries[];
};

SvReplay *sv_replay_new(void);
SvReplay *sv_replay_ref(SvReplay *replay);
void sv_replay_unref(SvReplay *replay);

GPtrArray *sv_step_outcomes_new(void);
