/* The functions of lists, vectors and objects. */
#include "language/library/functions.h"
#include "language/machine/operators.h"

static SvValue len(const SvCall *call)
{
    const SvValue value = call->arguments[0];
    if (sv_is(value, SV_TYPE_LIST))
        return sv_from_number(sv_as_list(value)->count);
    if (sv_is(value, SV_TYPE_OBJECT))
        return sv_from_number(sv_as_list(value)->count / 2.0);
    if (!sv_is(value, SV_TYPE_STRING))
        return sv_refuse_arguments(call);
    if (sv_as_string(value)->length == 0)
        sv_spend_on_items(call->machine, sv_as_string(value)->size);
    return sv_from_number((double)sv_string_length(sv_as_string(value)));
}

static SvValue concat(const SvCall *call)
{
    SvMachine *machine = call->machine;
    const size_t first = machine->height;
    const bool appends = call->count > 0 && sv_is(call->arguments[0], SV_TYPE_LIST);
    for (size_t i = appends; i < call->count && !machine->error; i++) {
        const SvValue part = call->arguments[i];
        if (!sv_is(part, SV_TYPE_LIST))
            sv_push(machine, sv_retain(part));
        for (size_t j = 0, count = sv_item_count(part); j < count; j++)
            sv_push(machine, sv_retain(sv_as_list(part)->items[j]));
    }
    return appends ? sv_pop_list_after(machine, call->arguments[0], first) : sv_pop_list(machine, first);
}

/* Of several numbers, or of the items of one list, which may be of any type that has an order. */
static SvValue extreme(const SvCall *call, bool greatest)
{
    const bool of_list = call->count == 1 && sv_item_count(call->arguments[0]) > 0;
    const SvValue *values = of_list ? sv_as_list(call->arguments[0])->items : call->arguments;
    const size_t count = of_list ? sv_item_count(call->arguments[0]) : call->count;
    sv_spend_on_items(call->machine, count);
    SvValue best = values[0];
    for (size_t i = 0; i < count; i++) {
        const SvValue lower = greatest ? best : values[i], higher = greatest ? values[i] : best;
        if (sv_is_number(lower) && sv_is_number(higher))
            best = sv_as_number(lower) < sv_as_number(higher) ? values[i] : best;
        else if (!of_list)
            return sv_refuse_arguments(call);
        else if (i > 0 && sv_value_precedes(call->machine, lower, higher))
            best = values[i];
    }
    return sv_retain(best);
}

static SvValue min(const SvCall *call)
{
    return extreme(call, false);
}

static SvValue max(const SvCall *call)
{
    return extreme(call, true);
}

static SvValue refuse(const SvCall *call, const char *cause)
{
    sv_warn(call->machine, "%s %s()", cause, call->name);
    return SV_UNDEFINED;
}

static SvValue norm(const SvCall *call)
{
    if (!sv_is(call->arguments[0], SV_TYPE_LIST))
        return SV_UNDEFINED;
    const SvList *vector = sv_as_list(call->arguments[0]);
    sv_spend_on_items(call->machine, vector->count);
    double sum = 0;
    for (size_t i = 0; i < vector->count; i++) {
        if (!sv_is_number(vector->items[i]))
            return refuse(call, "Incorrect arguments to");
        sum += sv_as_number(vector->items[i]) * sv_as_number(vector->items[i]);
    }
    return sv_from_number(sqrt(sum));
}

static SvValue cross(const SvCall *call)
{
    if (call->count != 2)
        return refuse(call, "Invalid number of parameters for");
    const SvValue first = call->arguments[0], second = call->arguments[1];
    if (!sv_is(first, SV_TYPE_LIST) || !sv_is(second, SV_TYPE_LIST))
        return refuse(call, "Invalid type of parameters for");
    const size_t size = sv_item_count(first);
    if (size != sv_item_count(second) || size < 2 || size > 3)
        return refuse(call, "Invalid vector size of parameter for");
    double a[3], b[3];
    for (size_t i = 0; i < 3; i++) {
        a[i] = sv_number_or(sv_item(first, i), 0);
        b[i] = sv_number_or(sv_item(second, i), 0);
        if (size == 3 && (!sv_is_number(sv_item(first, i)) || !sv_is_number(sv_item(second, i))))
            return refuse(call, "Invalid value in parameter vector for");
        if (size == 3 && (isnan(a[i]) || isnan(b[i])))
            return refuse(call, "Invalid value (NaN) in parameter vector for");
        if (size == 3 && (isinf(a[i]) || isinf(b[i])))
            return refuse(call, "Invalid value (INF) in parameter vector for");
    }
    const double product[] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                              a[0] * b[1] - a[1] * b[0]};
    return size == 2 ? sv_from_number(product[2]) : sv_list_of_numbers(&call->machine->memory, product, 3);
}

/* Changes the members that lie on the stack from `first` on. An absent value removes the member. */
static void set_member(SvMachine *machine, size_t first, const char *name, SvValue value)
{
    if (!sv_spend_on_items(machine, machine->height - first))
        return;
    size_t at = first;
    while (at < machine->height && !g_str_equal(sv_as_string(machine->stack[at])->text, name))
        at += 2;
    if (at == machine->height) {
        if (sv_is_absent(value))
            return;
        sv_push(machine, sv_string_new(&machine->memory, name, strlen(name)));
        sv_push(machine, sv_retain(value));
        return;
    }
    sv_release(&machine->memory, machine->stack[at + 1]);
    machine->stack[at + 1] = sv_retain(value);
    if (sv_is_absent(value)) {
        sv_release(&machine->memory, machine->stack[at]);
        machine->height -= 2;
        memmove(machine->stack + at, machine->stack + at + 2, (machine->height - at) * sizeof(SvValue));
    }
}

/* From an object, or from a list of [name, value] to set and [name] to remove. */
static bool set_members(SvMachine *machine, size_t first, SvValue source)
{
    if (sv_is(source, SV_TYPE_OBJECT)) {
        const SvList *members = sv_as_list(source);
        for (size_t i = 0; i < members->count; i += 2)
            set_member(machine, first, sv_as_string(members->items[i])->text, members->items[i + 1]);
        return true;
    }
    for (size_t i = 0; i < sv_item_count(source); i++) {
        const SvValue entry = sv_item(source, i);
        if (!sv_is(sv_item(entry, 0), SV_TYPE_STRING) || sv_item_count(entry) > 2)
            return false;
        set_member(machine, first, sv_as_string(sv_item(entry, 0))->text,
                   sv_item_count(entry) == 2 ? sv_item(entry, 1) : SV_ABSENT);
    }
    return sv_is(source, SV_TYPE_LIST);
}

static SvValue object(const SvCall *call)
{
    SvMachine *machine = call->machine;
    const size_t first = machine->height;
    bool valid = true;
    for (size_t i = 0; i < call->count && valid; i++) {
        const SvSymbol *name = call->written.items[i].name;
        if (name)
            set_member(machine, first, name->name, call->arguments[i]);
        else
            valid = set_members(machine, first, call->arguments[i]);
    }
    const SvValue members = sv_pop_list(machine, first);
    if (valid && !machine->error)
        return sv_from_pointer(SV_TYPE_OBJECT, sv_as_list(members));
    sv_release(&machine->memory, members);
    return sv_refuse_arguments(call);
}

static SvValue has_key(const SvCall *call)
{
    if (!sv_is(call->arguments[0], SV_TYPE_OBJECT) || !sv_is(call->arguments[1], SV_TYPE_STRING))
        return sv_refuse_arguments(call);
    sv_spend_on_items(call->machine, sv_as_list(call->arguments[0])->count);
    return sv_from_boolean(
        !sv_is_absent(sv_object_member(call->arguments[0], sv_as_string(call->arguments[1])->text)));
}

const SvBuiltinFunction sv_list_functions[] = {
    {"len", len, 1, 1, NULL},
    {"concat", concat, 0, SV_MAX_ARGUMENTS, NULL},
    {"min", min, 1, SV_MAX_ARGUMENTS, NULL},
    {"max", max, 1, SV_MAX_ARGUMENTS, NULL},
    {"norm", norm, 1, 1, NULL},
    {"cross", cross, 0, SV_MAX_ARGUMENTS, NULL},
    {"object", object, 0, SV_MAX_ARGUMENTS, NULL},
    {"has_key", has_key, 2, 2, NULL},
    {0},
};
