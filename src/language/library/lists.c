/* The functions of lists, vectors and objects. */
#include "language/library/functions.h"
#include "language/machine/operators.h"

enum {
    STEPS_FOR_A_MEMBER = 5
};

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

/* The members of an object that is being made. It borrows their names and values. */
typedef struct {
    SvMachine *machine;
    GPtrArray *names;      /* NULL for one that was removed */
    GArray *values;        /* SvValue */
    GHashTable *positions; /* a name to its place in those, counted from 1 */
} Members;

/* An absent value removes the member. */
static void set_member(Members *members, const char *name, SvValue value)
{
    if (!sv_spend(members->machine, STEPS_FOR_A_MEMBER + (int64_t)strlen(name) / 8))
        return;
    const guint position = GPOINTER_TO_UINT(g_hash_table_lookup(members->positions, name));
    if (position > 0 && sv_is_absent(value)) {
        members->names->pdata[position - 1] = NULL;
        g_hash_table_remove(members->positions, name);
    } else if (position > 0) {
        g_array_index(members->values, SvValue, position - 1) = value;
    } else if (!sv_is_absent(value)) {
        g_ptr_array_add(members->names, (gpointer)name);
        g_array_append_val(members->values, value);
        g_hash_table_insert(members->positions, (gpointer)name, GUINT_TO_POINTER(members->names->len));
    }
}

/* From an object, or from a list of [name, value] to set and [name] to remove. */
static bool set_members(Members *members, SvValue source)
{
    if (sv_is(source, SV_TYPE_OBJECT)) {
        const SvList *old = sv_as_list(source);
        for (size_t i = 0; i < old->count; i += 2)
            set_member(members, sv_as_string(old->items[i])->text, old->items[i + 1]);
        return true;
    }
    for (size_t i = 0; i < sv_item_count(source); i++) {
        const SvValue entry = sv_item(source, i);
        if (!sv_is(sv_item(entry, 0), SV_TYPE_STRING) || sv_item_count(entry) > 2)
            return false;
        set_member(members, sv_as_string(sv_item(entry, 0))->text,
                   sv_item_count(entry) == 2 ? sv_item(entry, 1) : SV_ABSENT);
    }
    return sv_is(source, SV_TYPE_LIST);
}

static SvValue object(const SvCall *call)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GArray) values = g_array_new(false, false, sizeof(SvValue));
    g_autoptr(GHashTable) positions = g_hash_table_new(g_str_hash, g_str_equal);
    Members members = {call->machine, names, values, positions};
    for (size_t i = 0; i < call->count && !call->machine->error; i++) {
        const SvSymbol *name = call->written.items[i].name;
        if (name)
            set_member(&members, name->name, call->arguments[i]);
        else if (!set_members(&members, call->arguments[i]))
            return sv_refuse_arguments(call);
    }
    size_t count = 0;
    for (guint i = 0; i < names->len; i++)
        if (names->pdata[i]) {
            names->pdata[count] = names->pdata[i];
            g_array_index(values, SvValue, count++) = sv_retain(g_array_index(values, SvValue, i));
        }
    return sv_object_new(&call->machine->memory, (const char *const *)names->pdata,
                         (const SvValue *)values->data, count);
}

static SvValue has_key(const SvCall *call)
{
    if (!sv_is(call->arguments[0], SV_TYPE_OBJECT) || !sv_is(call->arguments[1], SV_TYPE_STRING))
        return sv_refuse_arguments(call);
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
