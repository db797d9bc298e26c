/* What a history keeps for model/steps/playback.c. */
#pragma once

#include "model/steps/step.h"

/* The work that related histories share, with the lock that guards it and their entries' outcomes. */
typedef struct SvReplay SvReplay;

typedef struct {
    SvStep step;
    GPtrArray *outcomes; /* what the step did to the last few shapes that it met; NULL at first */
} SvStepEntry;

struct SvSteps {
    SvReplay *replay;
    size_t count;
    SvStepEntry *entries[]; /* counted by reference */
};

SvReplay *sv_replay_new(void);
SvReplay *sv_replay_ref(SvReplay *replay);
void sv_replay_unref(SvReplay *replay);
