#include "language/machine/iteration.h"

SvIteration sv_iteration_start(SvMachine *machine, SvValue whole, SvPlace place)
{
    SvIteration iteration = {.whole = whole, .end = !sv_is(whole, SV_TYPE_UNDEFINED)};
    machine->place = place;
    if (sv_is(whole, SV_TYPE_LIST) || sv_is(whole, SV_TYPE_OBJECT)) {
        iteration.end = sv_as_list(whole)->count;
    } else if (sv_is(whole, SV_TYPE_STRING)) {
        iteration.end = sv_as_string(whole)->size;
    } else if (sv_is(whole, SV_TYPE_RANGE)) {
        const uint32_t count = sv_range_count(sv_as_range(whole));
        if (count >= SV_MAX_TURNS)
            sv_warn(machine, "Bad range parameter in for statement: too many elements (%u)", count);
        iteration.end = count >= SV_MAX_TURNS || sv_as_range(whole)->step == 0 ? 0 : count;
    }
    return iteration;
}

SvLoop sv_loop_start(SvMachine *machine, const SvHeading *heading, SvEnvironment *outer)
{
    const SvExpression *values = heading->bindings.items->value;
    const SvValue whole = sv_evaluate(values, outer, machine);
    return (SvLoop){sv_iteration_start(machine, whole, sv_expression_place(values)), heading,
                    sv_scope_enter(&machine->memory, outer, &heading->variables), machine->saved_count};
}

bool sv_loop_next(SvMachine *machine, SvLoop *loop)
{
    const SvBinding *variable = loop->heading->bindings.items;
    const SvVariables *variables = &loop->heading->variables;
    sv_unbind_specials(machine, loop->saved_count);
    SvValue item;
    if (!sv_iteration_next(machine, &loop->iteration, &item)) {
        sv_scope_leave(&machine->memory, loop->environment, variables);
        sv_release(&machine->memory, loop->iteration.whole);
        return false;
    }
    /* In 2021.01, the functions that a loop makes all see its variable's latest value. */
    if (variables->is_captured && machine->is_newer) {
        SvEnvironment *last = loop->environment;
        loop->environment = sv_scope_enter(&machine->memory, last->parent, variables);
        sv_scope_leave(&machine->memory, last, variables);
    }
    if (variable->name)
        sv_assign(machine, loop->environment, variable, item);
    else
        sv_release(&machine->memory, item);
    return true;
}
