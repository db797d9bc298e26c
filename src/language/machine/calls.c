#include "language/machine/calls.h"

/* What a call in tail position returns, having left itself in `machine->tail`. */
#define TAIL_CALL SV_TAGGED(SV_TYPE_UNDEFINED, 2)

#define NOT_FOUND UINT32_MAX

/* 2021.01 computes arguments from the last to the first, so in f($fn, $fn = 8) the first is 8. Where that can
 * matter, this returns the list of their values in that order, and otherwise SV_ABSENT. */
static inline SvValue evaluate_backwards(SvMachine *machine, SvBindings arguments, SvEnvironment *caller)
{
    if (!arguments.has_special || arguments.count == 1 || machine->is_newer)
        return SV_ABSENT;
    const uint32_t saved_count = machine->saved_count;
    const size_t first = machine->height;
    for (uint32_t i = arguments.count; i-- > 0;) {
        const SvBinding *argument = &arguments.items[i];
        const SvValue value = sv_evaluate(argument->value, caller, machine);
        if (argument->name && argument->name->is_special)
            sv_bind_special(machine, argument->name->special, sv_retain(value));
        sv_push(machine, value);
    }
    sv_unbind_specials(machine, saved_count);
    return sv_pop_list(machine, first);
}

static inline SvValue argument_value(SvMachine *machine, SvBindings arguments, uint32_t index,
                                     SvValue backwards, SvEnvironment *caller)
{
    if (sv_is_absent(backwards))
        return sv_evaluate(arguments.items[index].value, caller, machine);
    return sv_retain(sv_item(backwards, arguments.count - 1 - index));
}

/* Defaults must not see the arguments, so those for special variables wait on the stack until all are known.
 */
static void defer_special(SvMachine *machine, const SvSymbol *name, SvValue value)
{
    sv_push(machine, sv_from_number(name->special));
    sv_push(machine, value);
}

static void bind_deferred(SvMachine *machine, size_t first)
{
    for (size_t i = first; i + 1 < machine->height && !machine->error; i += 2)
        sv_bind_special(machine, (uint32_t)sv_as_number(machine->stack[i]), machine->stack[i + 1]);
    machine->height = first;
}

/* Takes over the value of an argument that matches no parameter. */
static void refuse_argument(SvMachine *machine, const SvBinding *argument, SvValue value, SvPlace place,
                            bool *has_warned)
{
    machine->place = place;
    if (argument->name)
        sv_warn(machine, "variable %s not specified as parameter", argument->name->name);
    else if (!*has_warned)
        sv_warn(machine, "Too many unnamed arguments supplied");
    *has_warned |= !argument->name;
    sv_release(&machine->memory, value);
}

static inline void store_argument(SvMachine *machine, SvValue *slot, const SvBinding *argument, SvValue value,
                                  SvPlace place)
{
    if (!sv_is_absent(*slot)) {
        machine->place = place;
        if (argument->name)
            sv_warn(machine, "argument %s supplied more than once", argument->name->name);
        sv_release(&machine->memory, *slot);
    }
    *slot = value;
}

static inline uint32_t find_parameter(SvBindings parameters, const SvSymbol *name)
{
    for (uint32_t i = 0; i < parameters.count; i++)
        if (parameters.items[i].name == name)
            return i;
    return NOT_FOUND;
}

static void add_undeclared(SvMachine *machine, SvValue *undeclared, const SvSymbol *name, SvValue value)
{
    const size_t first = machine->height;
    sv_push(machine, sv_from_number(name->index));
    sv_push(machine, sv_retain(value));
    for (size_t i = 0; i < sv_item_count(*undeclared); i++)
        sv_push(machine, sv_retain(sv_item(*undeclared, i)));
    sv_release(&machine->memory, *undeclared);
    *undeclared = sv_pop_list(machine, first);
}

static inline SvValue default_value(SvMachine *machine, const SvBinding *parameter, SvEnvironment *callee)
{
    return parameter->value ? sv_evaluate(parameter->value, callee, machine) : SV_UNDEFINED;
}

/* 2021.01 binds these before it computes the arguments, which therefore see them. */
static void bind_special_defaults(SvMachine *machine, SvBindings parameters, SvEnvironment *callee)
{
    for (const SvBinding *parameter = parameters.items; parameters.count-- > 0; parameter++)
        if (parameter->name->is_special && !parameter->is_repeat)
            sv_bind_special(machine, parameter->name->special, default_value(machine, parameter, callee));
}

static void fill_defaults(SvMachine *machine, SvBindings parameters, SvEnvironment *callee)
{
    for (const SvBinding *parameter = parameters.items; parameters.count-- > 0; parameter++) {
        SvValue *slot = &callee->slots[parameter->slot];
        const bool is_special = parameters.has_special && parameter->name->is_special;
        if (sv_is_absent(*slot) && (!is_special || machine->is_newer))
            *slot = default_value(machine, parameter, callee);
        if (is_special && !sv_is_absent(*slot))
            defer_special(machine, parameter->name, sv_retain(*slot));
    }
}

SvEnvironment *sv_prepare_call(SvMachine *machine, SvCallTarget target, SvBindings arguments,
                               SvEnvironment *caller, SvPlace place)
{
    const SvBindings parameters = target.definition->parameters;
    SvEnvironment *callee = sv_environment_new(&machine->memory, target.definition->slot_count);
    if (target.parent) {
        sv_environment_set_parent(callee, target.parent);
    } else {
        callee->parent = sv_library_enter(machine, target.library);
        callee->library = target.library;
    }
    if (parameters.has_special && !machine->is_newer)
        bind_special_defaults(machine, parameters, callee);

    const size_t first_deferred = machine->height;
    SvValue undeclared = SV_ABSENT;
    const SvValue backwards = evaluate_backwards(machine, arguments, caller);
    bool has_warned = false;
    for (uint32_t i = 0, position = 0; i < arguments.count; i++) {
        const SvBinding *argument = &arguments.items[i];
        const SvValue value = argument_value(machine, arguments, i, backwards, caller);
        /* In newer versions, an argument by position passes over the parameters that have one by name. */
        while (machine->is_newer && position < parameters.count &&
               !sv_is_absent(callee->slots[parameters.items[position].slot]))
            position++;
        const uint32_t index = argument->name ? find_parameter(parameters, argument->name) : position++;
        if (index < parameters.count) {
            store_argument(machine, &callee->slots[parameters.items[index].slot], argument, value, place);
        } else if (argument->name && argument->name->is_special) {
            defer_special(machine, argument->name, value);
        } else {
            if (argument->name)
                add_undeclared(machine, &undeclared, argument->name, value);
            refuse_argument(machine, argument, value, place, &has_warned);
        }
    }
    sv_release(&machine->memory, backwards);
    fill_defaults(machine, parameters, callee);
    if (machine->height > first_deferred)
        bind_deferred(machine, first_deferred);
    callee->undeclared = undeclared;
    return callee;
}

/* The same, without the work that most calls do not need. */
static inline SvEnvironment *prepare_function_call(SvMachine *machine, SvCallTarget target,
                                                   const SvExpression *site, SvEnvironment *caller)
{
    const SvBindings arguments = site->call.arguments, parameters = target.definition->parameters;
    if (!target.parent || arguments.has_name || parameters.has_special || arguments.count > parameters.count)
        return sv_prepare_call(machine, target, arguments, caller, sv_expression_place(site));
    SvEnvironment *callee = sv_environment_new(&machine->memory, target.definition->slot_count);
    sv_environment_set_parent(callee, target.parent);
    for (uint32_t i = 0; i < arguments.count; i++)
        sv_environment_set(&machine->memory, callee, parameters.items[i].slot,
                           sv_evaluate_operand(arguments.items[i].value, caller, machine));
    if (arguments.count < parameters.count)
        fill_defaults(machine, parameters, callee);
    return callee;
}

static uint32_t find_name(const SvSignature *signature, const SvSymbol *name)
{
    for (uint32_t i = 0; i < SV_MAX_BUILTIN_PARAMETERS && signature->names[i]; i++)
        if (g_str_equal(signature->names[i], name->name))
            return i;
    return NOT_FOUND;
}

void sv_match_signature(SvMachine *machine, const SvSignature *signature, SvBindings arguments,
                        SvEnvironment *caller, SvPlace place, SvValue values[SV_MAX_BUILTIN_PARAMETERS])
{
    for (size_t i = 0; i < SV_MAX_BUILTIN_PARAMETERS; i++)
        values[i] = SV_ABSENT;
    const size_t first_deferred = machine->height;
    const SvValue backwards = evaluate_backwards(machine, arguments, caller);
    bool has_warned = false;
    for (uint32_t i = 0, position = 0; i < arguments.count; i++) {
        const SvBinding *argument = &arguments.items[i];
        const SvValue value = argument_value(machine, arguments, i, backwards, caller);
        while (machine->is_newer && position < signature->positional_count && !sv_is_absent(values[position]))
            position++;
        const uint32_t index = argument->name                           ? find_name(signature, argument->name)
                               : position < signature->positional_count ? position++
                                                                        : NOT_FOUND;
        if (index != NOT_FOUND)
            store_argument(machine, &values[index], argument, value, place);
        else if (argument->name && argument->name->is_special)
            defer_special(machine, argument->name, value);
        else
            refuse_argument(machine, argument, value, place, &has_warned);
    }
    sv_release(&machine->memory, backwards);
    bind_deferred(machine, first_deferred);
    machine->place = place;
}

static SvValue call_by_signature(const SvBuiltinFunction *function, const SvExpression *site,
                                 SvEnvironment *environment, SvMachine *machine)
{
    const uint32_t saved_count = machine->saved_count;
    SvValue values[SV_MAX_BUILTIN_PARAMETERS];
    sv_match_signature(machine, function->signature, site->call.arguments, environment,
                       sv_expression_place(site), values);
    const SvCall call = {machine, values, G_N_ELEMENTS(values), function->name, site->call.arguments};
    const SvValue result = sv_spend(machine, 1) ? function->call(&call) : SV_UNDEFINED;
    sv_release_values(machine, values, call.count);
    sv_unbind_specials(machine, saved_count);
    return result;
}

static SvValue call_builtin(const SvBuiltinFunction *function, const SvExpression *site,
                            SvEnvironment *environment, SvMachine *machine)
{
    const SvBindings arguments = site->call.arguments;
    SvValue few[4], result = SV_UNDEFINED;
    const size_t size = arguments.count * sizeof(SvValue);
    SvValue *values = size <= sizeof few ? few : sv_memory_take(&machine->memory, size);
    for (uint32_t i = 0; i < arguments.count; i++)
        values[i] = sv_evaluate(arguments.items[i].value, environment, machine);
    machine->place = sv_expression_place(site);
    if ((int)arguments.count < function->least || (int)arguments.count > function->most)
        sv_warn(machine, "%s() number of parameters does not match", function->name);
    else if (!machine->error)
        result = function->call(&(SvCall){machine, values, arguments.count, function->name, arguments});
    sv_release_values(machine, values, arguments.count);
    if (values != few)
        sv_memory_return(&machine->memory, values, size);
    return result;
}

static SvCallRecord record_call(const SvExpression *site, const SvCallRecord *caller)
{
    return (SvCallRecord){sv_expression_place(site), site->call.callee ? site->call.callee->name : NULL, NULL,
                          caller};
}

static void refuse_recursion(SvMachine *machine, const SvExpression *site, int limit)
{
    machine->place = sv_expression_place(site);
    sv_fail(machine, SV_ERROR_LIMIT, _("Recursion detected calling function '%s'; the limit is %d calls"),
            site->call.callee ? site->call.callee->name->name : "", limit);
}

/* Runs a function, and then each that it calls in tail position. It takes over the environment. */
static SvValue run_function(SvMachine *machine, const SvExpression *site, const SvDefinition *function,
                            SvEnvironment *callee)
{
    const SvCallRecord first = record_call(site, machine->calls);
    SvCallRecord latest;
    machine->calls = &first;
    machine->place = first.place;
    SvValue result;
    for (int turns = 0;; turns++) {
        result = sv_evaluate(function->result, callee, machine);
        sv_environment_finish(&machine->memory, callee);
        if (result.bits != TAIL_CALL.bits)
            break;
        function = machine->tail.function;
        callee = machine->tail.environment;
        machine->calls = &first;
        if (turns == SV_MAX_TURNS)
            refuse_recursion(machine, machine->tail.call, SV_MAX_TURNS);
        latest = record_call(machine->tail.call, &first);
        machine->calls = &latest;
    }
    machine->calls = first.caller;
    return result;
}

/* `object` is for the function's `this`, or SV_ABSENT. */
static SvValue call_function(SvMachine *machine, const SvExpression *site, SvCallTarget target,
                             SvValue object, SvEnvironment *caller)
{
    if (machine->call_depth >= SV_MAX_CALL_DEPTH || !sv_has_stack(machine))
        refuse_recursion(machine, site, SV_MAX_CALL_DEPTH);
    if (!sv_spend(machine, 1))
        return SV_UNDEFINED;
    const uint32_t saved_count = machine->saved_count;
    machine->call_depth++;
    SvEnvironment *callee = prepare_function_call(machine, target, site, caller);
    if (!sv_is_absent(object))
        sv_assign(machine, callee, target.definition->this_parameter, sv_retain(object));
    SvValue result = TAIL_CALL;
    if (site->is_tail) {
        machine->tail.call = site;
        machine->tail.function = target.definition;
        machine->tail.environment = callee;
    } else {
        result = run_function(machine, site, target.definition, callee);
        sv_unbind_specials(machine, saved_count);
    }
    machine->call_depth--;
    return result;
}

/* Returns SV_ABSENT when the value is no function, but the call has a name that may mean one. */
static SvValue call_value(const SvExpression *site, SvEnvironment *environment, SvMachine *machine)
{
    const SvValue value = sv_evaluate(site->call.function, environment, machine);
    SvValue result = site->call.callee ? SV_ABSENT : SV_UNDEFINED;
    if (sv_is(value, SV_TYPE_FUNCTION)) {
        /* 2021.01 cannot make this call, so the model is for a newer version, and has to start again as one.
         */
        if (site->call.callee && site->call.callee->name->is_special && !machine->is_newer)
            sv_fail(machine, SV_ERROR_INVALID, "Can't call function on dynamically scoped variable");
        const SvClosure *closure = sv_as_closure(value);
        result = call_function(machine, site, (SvCallTarget){closure->definition, closure->environment, NULL},
                               closure->object, environment);
    } else if (!site->call.callee) {
        machine->place = sv_expression_place(site);
        sv_warn(machine, "Can't call function on %s", sv_type_name(value));
    }
    sv_release(&machine->memory, value);
    return result;
}

static SvValue call_defined(const SvExpression *site, SvEnvironment *environment, SvMachine *machine)
{
    const SvCallee *callee = site->call.callee;
    const SvCallTarget target = {callee->definition, sv_environment_outward(environment, callee->hops), NULL};
    return call_function(machine, site, target, SV_ABSENT, environment);
}

static SvValue call_linked(const SvExpression *site, SvEnvironment *environment, SvMachine *machine)
{
    const SvLink *link =
        sv_library_link(machine, environment->library, site->call.callee, SV_NAMESPACE_FUNCTIONS);
    if (link->function)
        return (link->function->signature ? call_by_signature : call_builtin)(link->function, site,
                                                                              environment, machine);
    if (link->definition)
        return call_function(machine, site, (SvCallTarget){link->definition, NULL, link->library}, SV_ABSENT,
                             environment);
    machine->place = sv_expression_place(site);
    sv_warn(machine, "Ignoring unknown function '%s'", site->call.callee->name->name);
    return SV_UNDEFINED;
}

/* len(), is_undef() and their like are most of a library's calls. */
static SvValue call_linked_with_one(const SvExpression *site, SvEnvironment *environment, SvMachine *machine)
{
    const SvBuiltinFunction *function = environment->library->links[site->call.callee->link].function;
    if (!function || function->least != 1 || machine->error)
        return call_linked(site, environment, machine);
    const SvValue argument = sv_evaluate_operand(site->call.arguments.items->value, environment, machine);
    machine->place = sv_expression_place(site);
    const SvValue result =
        function->call(&(SvCall){machine, &argument, 1, function->name, site->call.arguments});
    sv_release(&machine->memory, argument);
    return result;
}

static SvValue call_value_or_name(const SvExpression *site, SvEnvironment *environment, SvMachine *machine)
{
    const SvValue result = call_value(site, environment, machine);
    if (!sv_is_absent(result))
        return result;
    return (site->call.callee->definition ? call_defined : call_linked)(site, environment, machine);
}

SvEvaluator sv_choose_call_evaluator(const SvExpression *call)
{
    if (call->call.function)
        return call_value_or_name;
    if (call->call.callee->definition)
        return call_defined;
    return call->call.arguments.count == 1 ? call_linked_with_one : call_linked;
}
