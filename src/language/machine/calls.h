/* Calls: matching arguments to parameters, and running functions. */
#pragma once

#include "language/machine/library.h"

/* For a call whose other fields are resolved. */
SvEvaluator sv_choose_call_evaluator(const SvExpression *call);

/* A function or module that is about to be called. */
typedef struct {
    const SvDefinition *definition;
    SvEnvironment *parent; /* where it was defined; NULL when that is the top level of: */
    SvLibrary *library;
} SvCallTarget;

/* Computes the arguments in `caller`, and returns the callee's new environment. Special variables are bound,
 * for the caller to unbind after the call. */
SvEnvironment *sv_prepare_call(SvMachine *machine, SvCallTarget target, SvBindings arguments,
                               SvEnvironment *caller, SvPlace place);

/* The same for something built in: fills in a value for each name of the signature, which the caller
 * releases. */
void sv_match_signature(SvMachine *machine, const SvSignature *signature, SvBindings arguments,
                        SvEnvironment *caller, SvPlace place, SvValue values[SV_MAX_BUILTIN_PARAMETERS]);

static inline void sv_release_values(SvMachine *machine, const SvValue *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sv_release(&machine->memory, values[i]);
}
