/* The functions about types, strings and the run itself. */
#include "language/library/functions.h"

#include "language/machine/iteration.h"
#include "language/machine/value-text.h"

#include <math.h>

SvValue sv_refuse_arguments(const SvCall *call)
{
    sv_warn(call->machine, "%s() parameter could not be converted", call->name);
    return SV_UNDEFINED;
}

#define TYPE_TEST(name, type)                                                                                \
    static SvValue name(const SvCall *call)                                                                  \
    {                                                                                                        \
        return sv_from_boolean(sv_is(call->arguments[0], type));                                             \
    }

TYPE_TEST(is_undef, SV_TYPE_UNDEFINED)
TYPE_TEST(is_bool, SV_TYPE_BOOLEAN)
TYPE_TEST(is_string, SV_TYPE_STRING)
TYPE_TEST(is_list, SV_TYPE_LIST)
TYPE_TEST(is_function, SV_TYPE_FUNCTION)
TYPE_TEST(is_object, SV_TYPE_OBJECT)

static SvValue is_num(const SvCall *call)
{
    return sv_from_boolean(!isnan(sv_as_number(call->arguments[0])));
}

static SvValue str(const SvCall *call)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < call->count; i++)
        sv_append_bare_value(call->machine, text, call->arguments[i]);
    return sv_string_new(&call->machine->memory, text->str, text->len);
}

static void append_characters(SvMachine *machine, GString *text, SvValue codes)
{
    const double code = sv_as_number(codes);
    if (code >= 1 && code <= 0x10FFFF && g_unichar_validate((gunichar)code))
        g_string_append_unichar(text, (gunichar)code);
    if ((!sv_is(codes, SV_TYPE_LIST) && !sv_is(codes, SV_TYPE_RANGE)) || !sv_spend_on_nested(machine, 0) ||
        !sv_afford_text(machine, text, 0))
        return;
    SvIteration iteration = sv_iteration_start(machine, codes, machine->place);
    for (SvValue item; sv_iteration_next(machine, &iteration, &item); sv_release(&machine->memory, item))
        append_characters(machine, text, item);
}

static SvValue chr(const SvCall *call)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < call->count; i++)
        append_characters(call->machine, text, call->arguments[i]);
    return sv_string_new(&call->machine->memory, text->str, text->len);
}

static SvValue ord(const SvCall *call)
{
    if (call->count > 1) {
        sv_warn(call->machine, "ord() called with %zu arguments, only 1 argument expected", call->count);
    } else if (call->count == 1 && !sv_is(call->arguments[0], SV_TYPE_STRING)) {
        g_autofree char *text = sv_value_text(call->machine, call->arguments[0]);
        sv_warn(call->machine, "ord() argument %s is not of type string", text);
    } else if (call->count == 1 && sv_as_string(call->arguments[0])->size > 0) {
        return sv_from_number(g_utf8_get_char(sv_as_string(call->arguments[0])->text));
    }
    return SV_UNDEFINED;
}

static SvValue version(const SvCall *call)
{
    return sv_list_of_numbers(&call->machine->memory, (double[]){2021, 1, 0}, 3);
}

static SvValue version_num(const SvCall *call)
{
    const SvValue date = call->count > 0 ? sv_retain(call->arguments[0]) : version(call);
    double parts[3] = {0};
    const bool valid = sv_read_numbers(date, 3, parts) || sv_read_numbers(date, 2, parts);
    sv_release(&call->machine->memory, date);
    return valid ? sv_from_number(10000 * parts[0] + 100 * parts[1] + parts[2]) : SV_UNDEFINED;
}

static SvValue parent_module(const SvCall *call)
{
    SvMachine *machine = call->machine;
    const double index = call->count > 0 ? trunc(sv_as_number(call->arguments[0])) : 1;
    machine->effect_count++;
    sv_spend_on_items(machine, machine->call_depth + machine->module_depth);
    uint32_t depth = 0;
    for (const SvCallRecord *record = machine->calls; record; record = record->caller)
        if (record->origin && depth++ == index)
            return sv_string_new(&machine->memory, record->name->name, record->name->size);
    if (index < 0)
        sv_warn(machine, "Negative parent module index (%.0f) not allowed", index);
    else if (!isnan(index))
        sv_warn(machine, "Parent module index (%.0f) greater than the number of modules on the stack", index);
    return SV_UNDEFINED;
}

static const SvBuiltinFunction functions[] = {
    {"is_undef", is_undef, 1, 1, NULL},
    {"is_bool", is_bool, 1, 1, NULL},
    {"is_num", is_num, 1, 1, NULL},
    {"is_string", is_string, 1, 1, NULL},
    {"is_list", is_list, 1, 1, NULL},
    {"is_function", is_function, 1, 1, NULL},
    {"is_object", is_object, 1, 1, NULL},
    {"str", str, 0, SV_MAX_ARGUMENTS, NULL},
    {"chr", chr, 0, SV_MAX_ARGUMENTS, NULL},
    {"ord", ord, 0, SV_MAX_ARGUMENTS, NULL},
    {"version", version, 0, SV_MAX_ARGUMENTS, NULL},
    {"version_num", version_num, 0, SV_MAX_ARGUMENTS, NULL},
    {"parent_module", parent_module, 0, 1, NULL},
    {0},
};

const SvBuiltinFunction *sv_find_function_in(const SvBuiltinFunction *table, const char *name)
{
    while (table->name && !g_str_equal(table->name, name))
        table++;
    return table->name ? table : NULL;
}

const SvBuiltinFunction *sv_find_builtin_function(const char *name)
{
    static const SvBuiltinFunction *const tables[] = {functions, sv_math_functions, sv_list_functions,
                                                      sv_search_functions};
    const SvBuiltinFunction *found = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(tables) && !found; i++)
        found = sv_find_function_in(tables[i], name);
    return found;
}
