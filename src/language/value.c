#include "language/value.h"

#include "language/machine/environment.h"

#include <math.h>

enum {
    SHORTEST_SHARED = 16 /* a shorter list is as quickly copied */
};

/* Lists and environments that have lost their last reference. They wait here, and not on the C stack, because
 * they can be nested millions deep. */
typedef struct {
    SvMemory *memory;
    SvList *lists;               /* chained through `owner` */
    SvEnvironment *environments; /* chained through `parent` */
} Garbage;

static void discard_list(Garbage *garbage, SvList *list)
{
    SvList *owner = list->owner;
    list->owner = garbage->lists;
    garbage->lists = list;
    if (owner && --owner->references == 0)
        discard_list(garbage, owner);
}

static void drop_environment(Garbage *garbage, SvEnvironment *environment)
{
    while (environment && --environment->references == 0) {
        SvEnvironment *parent = environment->parent;
        environment->parent = garbage->environments;
        garbage->environments = environment;
        environment = parent;
    }
}

static void discard(Garbage *garbage, SvValue value)
{
    if (sv_is(value, SV_TYPE_LIST) || sv_is(value, SV_TYPE_OBJECT)) {
        discard_list(garbage, sv_as_list(value));
    } else if (sv_is(value, SV_TYPE_STRING)) {
        sv_memory_return(garbage->memory, sv_as_pointer(value),
                         sizeof(SvString) + sv_as_string(value)->size + 1);
    } else if (sv_is(value, SV_TYPE_RANGE)) {
        sv_memory_return(garbage->memory, sv_as_pointer(value), sizeof(SvValueRange));
    } else {
        drop_environment(garbage, sv_as_closure(value)->environment);
        uint32_t *object_references = sv_references(sv_as_closure(value)->object);
        if (object_references && --*object_references == 0)
            discard_list(garbage, sv_as_list(sv_as_closure(value)->object));
        sv_memory_return(garbage->memory, sv_as_pointer(value), sizeof(SvClosure));
    }
}

static inline void drop_values(Garbage *garbage, const SvValue *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t *references = sv_references(values[i]);
        if (references && --*references == 0)
            discard(garbage, values[i]);
    }
}

static void collect(Garbage *garbage)
{
    for (;;) {
        SvList *list = garbage->lists;
        SvEnvironment *environment = garbage->environments;
        if (list) {
            garbage->lists = list->owner;
            drop_values(garbage, list->storage, list->stored);
            sv_memory_return(garbage->memory, list, sizeof *list + list->capacity * sizeof(SvValue));
        } else if (environment) {
            garbage->environments = environment->parent;
            drop_values(garbage, &environment->undeclared, 1);
            drop_values(garbage, environment->slots, environment->count);
            sv_memory_return(garbage->memory, environment, sv_environment_size(environment->count));
        } else {
            return;
        }
    }
}

void sv_value_destroy(SvMemory *memory, SvValue value)
{
    Garbage garbage = {.memory = memory};
    discard(&garbage, value);
    collect(&garbage);
}

void sv_environment_release(SvMemory *memory, SvEnvironment *environment)
{
    Garbage garbage = {.memory = memory};
    drop_environment(&garbage, environment);
    collect(&garbage);
}

SvValue sv_value_freeze(SvValue value)
{
    if (sv_is(value, SV_TYPE_STRING))
        sv_string_length(sv_as_string(value));
    *sv_references(value) = 0;
    return value;
}

const char *sv_type_name(SvValue value)
{
    switch (sv_type(value)) {
    case SV_TYPE_NUMBER:
        return "number";
    case SV_TYPE_BOOLEAN:
        return "bool";
    case SV_TYPE_STRING:
        return "string";
    case SV_TYPE_LIST:
        return "vector";
    case SV_TYPE_RANGE:
        return "range";
    case SV_TYPE_FUNCTION:
        return "function";
    case SV_TYPE_OBJECT:
        return "object";
    case SV_TYPE_UNDEFINED:
        break;
    }
    return "undefined";
}

bool sv_is_truthy(SvValue value)
{
    switch (sv_type(value)) {
    case SV_TYPE_NUMBER:
        return sv_as_number(value) != 0;
    case SV_TYPE_BOOLEAN:
    case SV_TYPE_UNDEFINED:
        return sv_is_true(value);
    case SV_TYPE_STRING:
        return sv_as_string(value)->size > 0;
    case SV_TYPE_LIST:
    case SV_TYPE_OBJECT:
        return sv_as_list(value)->count > 0;
    case SV_TYPE_RANGE:
    case SV_TYPE_FUNCTION:
        break;
    }
    return true;
}

SvValue sv_string_new(SvMemory *memory, const char *text, size_t size)
{
    SvString *string = sv_memory_take(memory, sizeof *string + size + 1);
    *string = (SvString){.references = 1, .size = size};
    memcpy(string->text, text, size);
    string->text[size] = '\0';
    return sv_from_pointer(SV_TYPE_STRING, string);
}

size_t sv_string_length(SvString *string)
{
    if (string->length == 0 && string->size > 0)
        string->length = g_utf8_strlen(string->text, string->size);
    return string->length;
}

SvValue sv_character_new(SvMemory *memory, const char *text)
{
    return sv_string_new(memory, text, g_utf8_next_char(text) - text);
}

SvValue sv_list_of_numbers(SvMemory *memory, const double *numbers, size_t count)
{
    SvList *list = sv_list_new(memory, count);
    for (size_t i = 0; i < count; i++)
        list->items[i] = sv_from_number(numbers[i]);
    return sv_from_list(list);
}

SvValue sv_list_append(SvMemory *memory, SvList *start, const SvValue *more, size_t more_count)
{
    if (more_count == 0)
        return sv_retain(sv_from_list(start));
    const size_t count = start->count + more_count;
    SvList *owner = start->owner ? start->owner : start, *list;
    if (owner->stored == start->count && count <= owner->capacity) {
        list = sv_list_new(memory, 0);
        list->owner = sv_as_list(sv_retain(sv_from_list(owner)));
        list->items = owner->items;
    } else {
        owner = list = sv_list_new(memory, start->count < SHORTEST_SHARED ? count : count + start->count / 2);
        for (size_t i = 0; i < start->count; i++)
            list->items[i] = sv_retain(start->items[i]);
    }
    memcpy(list->items + start->count, more, more_count * sizeof *more);
    owner->stored = list->count = count;
    return sv_from_list(list);
}

bool sv_read_numbers(SvValue value, size_t count, double *numbers)
{
    if (sv_item_count(value) != count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!sv_is_number(sv_item(value, i)))
            return false;
    for (size_t i = 0; i < count; i++)
        numbers[i] = sv_as_number(sv_item(value, i));
    return true;
}

SvValue sv_closure_new(SvMemory *memory, const SvDefinition *definition, SvEnvironment *environment,
                       SvValue object)
{
    environment->references++;
    const SvClosure closure = {1, definition, environment, sv_retain(object)};
    return sv_from_pointer(SV_TYPE_FUNCTION, sv_memory_copy(memory, &closure, sizeof closure));
}

SvValue sv_range_new(SvMemory *memory, double begin, double step, double end)
{
    const SvValueRange range = {1, begin, step, end};
    return sv_from_pointer(SV_TYPE_RANGE, sv_memory_copy(memory, &range, sizeof range));
}

uint32_t sv_range_count(const SvValueRange *range)
{
    const double begin = range->begin, step = range->step, end = range->end;
    if (isnan(step) || !(step < 0 ? begin >= end : begin <= end))
        return 0;
    if (begin == end || isinf(step))
        return 1;
    /* The last place is forgiven, so that [0 : 0.1 : 0.3] has four. */
    const double steps = nextafter((end - begin) / step, INFINITY);
    return steps >= 0 && steps < UINT32_MAX ? (uint32_t)steps + 1 : UINT32_MAX;
}

static const char *name_at(const SvValue *items, const SvValue *position)
{
    return sv_as_string(items[(size_t)sv_as_number(*position)])->text;
}

static int compare_names(gconstpointer a, gconstpointer b, gpointer items)
{
    return strcmp(name_at(items, a), name_at(items, b));
}

SvValue sv_object_new(SvMemory *memory, const char *const *names, const SvValue *values, size_t count)
{
    SvList *members = sv_list_new(memory, 3 * count);
    members->count = 2 * count;
    SvValue *sorted = members->items + members->count;
    for (size_t i = 0; i < count; i++) {
        members->items[2 * i] = sv_string_new(memory, names[i], strlen(names[i]));
        members->items[2 * i + 1] = values[i];
        sorted[i] = sv_from_number(2.0 * (double)i);
    }
    g_qsort_with_data(sorted, (int)count, sizeof *sorted, compare_names, members->items);
    return sv_from_pointer(SV_TYPE_OBJECT, members);
}

SvValue sv_object_member(SvValue object, const char *name)
{
    const SvList *members = sv_as_list(object);
    for (size_t first = members->count, end = members->stored; first < end;) {
        const size_t middle = (first + end) / 2;
        const int order = strcmp(name, name_at(members->items, &members->items[middle]));
        if (order == 0)
            return members->items[(size_t)sv_as_number(members->items[middle]) + 1];
        if (order < 0)
            end = middle;
        else
            first = middle + 1;
    }
    return SV_ABSENT;
}
