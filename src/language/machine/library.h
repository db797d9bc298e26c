/* A compiled file as one run has it: the model itself, or a file that is used. */
#pragma once

#include "language/compiler/unit.h"
#include "language/machine/machine.h"

/* What a name means that its file does not define. All is NULL when nothing has it. */
typedef struct {
    bool is_looked_up;
    const SvDefinition *definition;
    SvLibrary *library; /* of the definition */
    const SvBuiltinFunction *function;
    const SvBuiltinModule *module;
} SvLink;

struct SvLibrary {
    SvUnit *unit;
    const GArray *inputs; /* SvValue: the constants of its definitions */
    GPtrArray *used;      /* SvLibrary *, borrowed; the last has precedence */
    SvLink *links;
    GQueue results; /* of computing its variables, the latest first */
};

/* Takes over the unit, and borrows the inputs. */
SvLibrary *sv_library_new(SvUnit *unit, const GArray *inputs);
void sv_library_free(SvLibrary *library);

static inline SvValue sv_library_input(const SvLibrary *library, size_t index)
{
    return g_array_index(library->inputs, SvValue, index);
}

void sv_library_look_up(SvMachine *machine, SvLibrary *library, const SvCallee *callee, SvNamespace space);

/* For a callee with no definition. */
static inline const SvLink *sv_library_link(SvMachine *machine, SvLibrary *library, const SvCallee *callee,
                                            SvNamespace space)
{
    if (!library->links[callee->link].is_looked_up)
        sv_library_look_up(machine, library, callee, space);
    return &library->links[callee->link];
}

/* A new environment for the file, with no variable assigned yet. */
SvEnvironment *sv_library_new_environment(SvMachine *machine, SvLibrary *library);

/* Computes a block's variables, in order. */
void sv_run_assignments(SvMachine *machine, SvBindings assignments, SvEnvironment *environment);

/* For a call from another file: a reference to an environment with the file's variables. In 2021.01 its
 * special variables hold during the call, so they are bound, for the caller to unbind. */
SvEnvironment *sv_library_enter(SvMachine *machine, SvLibrary *library);
