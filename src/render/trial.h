/* A small scene that shows whether an engine draws as the cpu engine does, and how fast. A driver can accept
 * every call and still draw nothing, or the wrong thing. */
#pragma once

#include "render/engine.h"

enum {
    SV_TRIAL_WIDTH = 1280,
    SV_TRIAL_HEIGHT = 720,
};

/* Milliseconds for a frame. */
typedef struct {
    double opaque, see_through;
} SvTrialTimes;

typedef struct SvTrial SvTrial;

SvTrial *sv_trial_new(void);
void sv_trial_free(SvTrial *trial);

/* The cpu engine that the others are held to. */
SvEngine *sv_trial_cpu(SvTrial *trial);

/* Fails if the engine does, or if its pictures differ by more than the fragments that it owns to losing. */
bool sv_trial_check(SvTrial *trial, SvEngine *engine, GError **error);

bool sv_trial_time(SvTrial *trial, SvEngine *engine, int width, int height, SvTrialTimes *times,
                   GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTrial, sv_trial_free)
