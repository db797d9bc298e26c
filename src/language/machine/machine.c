#include "language/machine/machine.h"

enum {
    STEPS_BETWEEN_CHECKS = 4096,
    MOST_TRACED_FUNCTIONS = 20, /* in a message's origin; the calls of modules are all there */
};

static guint hash_origin(gconstpointer key)
{
    const SvOrigin *origin = key;
    const uint64_t bits = (uintptr_t)origin->caller * 31 + (uintptr_t)origin->name + origin->line;
    return (guint)(bits * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

static gboolean origins_equal(gconstpointer first, gconstpointer second)
{
    const SvOrigin *a = first, *b = second;
    return a->caller == b->caller && a->name == b->name && a->line == b->line && a->path == b->path &&
           a->is_module == b->is_module;
}

void sv_machine_start(SvMachine *machine, SvHost *host, size_t stack_size)
{
    *machine = (SvMachine){
        .host = host,
        .step_limit = SV_MAX_STEPS,
        .stack_floor = (uintptr_t)__builtin_frame_address(0) - stack_size,
        .origins = g_hash_table_new_full(hash_origin, origins_equal, (GDestroyNotify)sv_origin_unref, NULL),
        .deprecations = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
}

void sv_machine_start_specials(SvMachine *machine, uint32_t count)
{
    machine->specials = g_new(SvSpecialCell, count);
    for (uint32_t i = 0; i < count; i++)
        machine->specials[i] = (SvSpecialCell){.value = SV_ABSENT, .special = i};
}

void sv_machine_clear(SvMachine *machine)
{
    sv_memory_clear(&machine->memory);
    g_free(machine->stack);
    g_free(machine->specials);
    g_free(machine->saved);
    g_hash_table_unref(machine->origins);
    g_hash_table_unref(machine->deprecations);
    g_clear_pointer(&machine->random, g_rand_free);
    g_clear_error(&machine->error);
    sv_origin_unref(machine->error_origin);
}

bool sv_machine_refuel(SvMachine *machine)
{
    if (machine->error || g_cancellable_set_error_if_cancelled(machine->cancellable, &machine->error))
        return false;
    machine->steps += STEPS_BETWEEN_CHECKS - machine->fuel;
    machine->fuel = STEPS_BETWEEN_CHECKS;
    if (machine->steps > machine->step_limit)
        sv_fail(machine, SV_ERROR_LIMIT, _("this takes more than the limit of %g million steps"),
                (double)machine->step_limit / 1e6);
    if (machine->memory.bytes + (int64_t)(machine->saved_capacity * sizeof *machine->saved) >
        SV_MAX_RUN_BYTES)
        sv_fail(machine, SV_ERROR_LIMIT, _("the model's values need more than the limit of %d MiB"),
                (int)(SV_MAX_RUN_BYTES >> 20));
    return !machine->error;
}

bool sv_spend_on_nested(SvMachine *machine, size_t count)
{
    if (!sv_has_stack(machine))
        sv_fail(machine, SV_ERROR_LIMIT, _("lists are nested too deeply"));
    return sv_spend_on_items(machine, count);
}

bool sv_afford_list(SvMachine *machine, double count)
{
    if (count <= SV_MAX_ITEMS)
        return sv_spend_on_items(machine, (size_t)count);
    sv_fail(machine, SV_ERROR_LIMIT, _("a list is longer than the limit of %d items"), SV_MAX_ITEMS);
    return false;
}

static SvOrigin *innermost_module_origin(const SvCallRecord *call)
{
    while (call && !call->origin)
        call = call->caller;
    return call ? call->origin : NULL;
}

static SvOrigin *new_origin(SvPlace place, const SvSymbol *name, SvOrigin *caller)
{
    g_autoptr(GRefString) nameless = g_ref_string_new("");
    return sv_origin_new(place.path, place.line, name ? name->name : nameless, false, caller);
}

static SvOrigin *trace_calls(const SvCallRecord *call, int functions_left)
{
    if (!call || call->origin || functions_left == 0)
        return sv_origin_ref(innermost_module_origin(call));
    g_autoptr(SvOrigin) caller = trace_calls(call->caller, functions_left - 1);
    return new_origin(call->place, call->name, caller);
}

static SvOrigin *trace(const SvMachine *machine)
{
    if (machine->place.line == 0)
        return NULL;
    g_autoptr(SvOrigin) caller = trace_calls(machine->calls, MOST_TRACED_FUNCTIONS);
    return new_origin(machine->place, NULL, caller);
}

SvOrigin *sv_machine_origin(SvMachine *machine, const SvStatement *statement, bool is_module)
{
    const SvOrigin key = {statement->place.path, statement->place.line, statement->callee.name->name,
                          is_module, innermost_module_origin(machine->calls)};
    SvOrigin *origin = g_hash_table_lookup(machine->origins, &key);
    if (!origin) {
        origin = sv_origin_new(key.path, key.line, key.name, is_module, key.caller);
        g_hash_table_add(machine->origins, origin);
    }
    return origin;
}

bool sv_listens(const SvMachine *machine, SvRunMessageKind kind)
{
    return !machine->error && machine->message_counts[kind] < SV_MAX_MESSAGES;
}

void sv_say(SvMachine *machine, SvRunMessageKind kind, const char *text)
{
    if (!sv_listens(machine, kind))
        return;
    if (kind == SV_RUN_MESSAGE_DEPRECATION &&
        !g_hash_table_add(machine->deprecations, g_strdup_printf("%p %u %s", (gpointer)machine->place.path,
                                                                 machine->place.line, text)))
        return;
    g_autoptr(SvOrigin) origin = trace(machine);
    machine->host->say(machine->host, kind, text, origin);
    machine->message_counts[kind] += 1 + strlen(text) / SV_RUN_MESSAGE_BYTES;
    if (!sv_listens(machine, kind))
        machine->host->say(machine->host, SV_RUN_MESSAGE_WARNING,
                           _("there are more messages, which are left out"), origin);
}

void sv_warn(SvMachine *machine, const char *format, ...)
{
    if (!sv_listens(machine, SV_RUN_MESSAGE_WARNING))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    sv_say(machine, SV_RUN_MESSAGE_WARNING, text);
}

void sv_fail(SvMachine *machine, SvError code, const char *format, ...)
{
    if (machine->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    machine->error = g_error_new_valist(SV_ERROR, code, format, arguments);
    va_end(arguments);
    machine->error_origin = trace(machine);
    machine->fuel = 0;
}

bool sv_machine_grow_stack(SvMachine *machine)
{
    if (machine->capacity >= SV_MAX_ITEMS)
        return sv_afford_list(machine, SV_MAX_ITEMS + 1.0);
    machine->capacity = CLAMP(2 * machine->capacity, 256, SV_MAX_ITEMS);
    machine->stack = g_renew(SvValue, machine->stack, machine->capacity);
    return true;
}

SvValue sv_pop_list(SvMachine *machine, size_t first)
{
    SvList *list = sv_list_new(&machine->memory, machine->height - first);
    for (size_t i = 0; i < list->count; i++)
        list->items[i] = machine->stack[first + i];
    machine->height = first;
    sv_spend_on_items(machine, list->count);
    return sv_from_list(list);
}

SvValue sv_pop_list_after(SvMachine *machine, SvValue start, size_t first)
{
    const size_t more = machine->height - first, count = sv_item_count(start) + more;
    if (more == 0)
        return sv_retain(start);
    if (machine->error || (count > SV_MAX_ITEMS && !sv_afford_list(machine, (double)count)))
        return sv_pop_list(machine, first);
    const SvValue list = sv_list_append(&machine->memory, sv_as_list(start), machine->stack + first, more);
    machine->height = first;
    sv_spend_on_items(machine, sv_as_list(list)->owner ? more : count);
    return list;
}

void sv_bind_special(SvMachine *machine, uint32_t special, SvValue value)
{
    if (machine->saved_count == machine->saved_capacity) {
        machine->saved_capacity = MAX(2 * machine->saved_capacity, 64);
        machine->saved = g_renew(SvSpecialCell, machine->saved, machine->saved_capacity);
    }
    machine->saved[machine->saved_count++] = machine->specials[special];
    machine->specials[special] = (SvSpecialCell){value, special, machine->saved_count};
}

void sv_machine_note_special(SvMachine *machine, uint32_t special)
{
    SvSpecialCell cell = machine->specials[special];
    if (special < SV_SPECIAL_KNOWN_COUNT && cell.height <= machine->first_height)
        machine->has_read[special] = true;
    if (!machine->watched)
        return;
    for (guint i = 0; i < machine->watched->len; i++)
        if (g_array_index(machine->watched, SvSpecialCell, i).special == special)
            return;
    sv_retain(cell.value);
    g_array_append_val(machine->watched, cell);
}
