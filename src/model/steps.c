#include "model/steps.h"

struct SvSteps {
    double duration;
};

SvSteps *sv_steps_ref(const SvSteps *steps)
{
    return steps ? g_atomic_rc_box_acquire((SvSteps *)steps) : NULL;
}

void sv_steps_unref(SvSteps *steps)
{
    if (steps)
        g_atomic_rc_box_release(steps);
}

double sv_steps_duration(const SvSteps *steps)
{
    return steps ? steps->duration : 0;
}
