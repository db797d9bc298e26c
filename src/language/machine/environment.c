#include "language/machine/environment.h"

static bool is_private_closure(const SvEnvironment *environment, SvValue value)
{
    return sv_is(value, SV_TYPE_FUNCTION) && sv_as_closure(value)->environment == environment &&
           sv_as_closure(value)->references == 1;
}

void sv_environment_finish(SvMemory *memory, SvEnvironment *environment)
{
    uint32_t others = environment->references - 1;
    if (others > 0) {
        for (uint32_t i = 0; i < environment->count; i++)
            others -= is_private_closure(environment, environment->slots[i]);
        for (uint32_t i = 0; others == 0 && i < environment->count; i++)
            sv_environment_set(memory, environment, i, SV_ABSENT);
    }
    sv_environment_release(memory, environment);
}
