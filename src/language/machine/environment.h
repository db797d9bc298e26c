/* The variables of one call, file or captured scope. Environments are counted by reference, since a function
 * value keeps the one that it was made in. */
#pragma once

#include "language/compiler/syntax.h"

typedef struct SvLibrary SvLibrary;
typedef struct SvChildren SvChildren;

struct SvEnvironment {
    uint32_t references, count;
    SvEnvironment *parent;      /* of the scope around it in the source */
    SvLibrary *library;         /* the file whose code runs in it */
    const SvChildren *children; /* of a module, while that runs */

    /* An argument that names no parameter is still a variable in the callee. This is a list of the indices of
     * such names and their values in turn, or SV_ABSENT. */
    SvValue undeclared;
    SvValue slots[];
};

static inline size_t sv_environment_size(uint32_t count)
{
    return sizeof(SvEnvironment) + count * sizeof(SvValue);
}

/* With empty slots and no parent. */
static inline SvEnvironment *sv_environment_new(SvMemory *memory, uint32_t count)
{
    SvEnvironment *environment = sv_memory_take(memory, sv_environment_size(count));
    *environment = (SvEnvironment){.references = 1, .count = count, .undeclared = SV_ABSENT};
    for (uint32_t i = 0; i < count; i++)
        environment->slots[i] = SV_ABSENT;
    return environment;
}

static inline void sv_environment_set_parent(SvEnvironment *environment, SvEnvironment *parent)
{
    parent->references++;
    environment->parent = parent;
    environment->library = parent->library;
}

static inline SvEnvironment *sv_environment_outward(SvEnvironment *environment, uint32_t hops)
{
    for (; hops > 0; hops--)
        environment = environment->parent;
    return environment;
}

/* Takes over the value. */
static inline void sv_environment_set(SvMemory *memory, SvEnvironment *environment, uint32_t slot,
                                      SvValue value)
{
    sv_release(memory, environment->slots[slot]);
    environment->slots[slot] = value;
}

void sv_environment_release(SvMemory *memory, SvEnvironment *environment);

/* Releases an environment whose code has finished. A function that it holds also holds it; where only such
 * cycles would keep it, they are cut. */
void sv_environment_finish(SvMemory *memory, SvEnvironment *environment);

/* Returns the environment in which a scope's code runs. */
static inline SvEnvironment *sv_scope_enter(SvMemory *memory, SvEnvironment *outer,
                                            const SvVariables *variables)
{
    if (!variables->is_captured)
        return outer;
    SvEnvironment *inner = sv_environment_new(memory, variables->slot_count);
    sv_environment_set_parent(inner, outer);
    return inner;
}

static inline void sv_scope_leave(SvMemory *memory, SvEnvironment *inner, const SvVariables *variables)
{
    if (variables->is_captured) {
        sv_environment_finish(memory, inner);
        return;
    }
    for (uint32_t i = 0; i < variables->slot_count; i++)
        sv_environment_set(memory, inner, variables->first_slot + i, SV_ABSENT);
}
