#include "language/machine/environment.h"

static bool is_private_closure(const SvEnvironment *environment, SvValue value)
{
    return sv_is(value, SV_TYPE_FUNCTION) && sv_as_closure(value)->environment == environment &&
           sv_as_closure(value)->references == 1;
}

void sv_environment_finish(SvMemory *memory, SvEnvironment *environment)
{
    uint32_t others = environment->references - 1;
    /* After nearly every call, nothing has captured it, and its parent stays. */
    if (others == 0 && environment->parent && environment->parent->references > 1) {
        environment->parent->references--;
        sv_release(memory, environment->undeclared);
        for (uint32_t i = 0; i < environment->count; i++)
            sv_release(memory, environment->slots[i]);
        sv_memory_return(memory, environment, sv_environment_size(environment->count));
        return;
    }
    for (uint32_t i = 0; others > 0 && i < environment->count; i++)
        others -= is_private_closure(environment, environment->slots[i]);
    for (uint32_t i = 0; others == 0 && i < environment->count; i++)
        sv_environment_set(memory, environment, i, SV_ABSENT);
    sv_environment_release(memory, environment);
}
