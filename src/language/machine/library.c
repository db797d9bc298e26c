/* OpenSCAD computes a used file's variables anew for every call into it, and they may depend on the caller's
 * special variables. That is most of its time on large libraries. Here a result is kept with the special
 * variables that were read for it, and serves again whenever those are the same. */
#include "language/machine/library.h"

#include "language/library/functions.h"
#include "language/machine/operators.h"

enum {
    MOST_RESULTS = 8 /* of one library */
};

typedef struct {
    SvEnvironment *environment;
    GArray *read, *bound; /* SvSpecialCell */
} Result;

SvLibrary *sv_library_new(SvUnit *unit, const GArray *inputs)
{
    SvLibrary *library = g_new(SvLibrary, 1);
    *library = (SvLibrary){
        .unit = unit, .inputs = inputs, .used = g_ptr_array_new(), .links = g_new0(SvLink, unit->link_count)};
    return library;
}

/* Its values go with the machine's memory. */
static void free_result(gpointer data)
{
    Result *result = data;
    g_array_unref(result->read);
    g_array_unref(result->bound);
    g_free(result);
}

void sv_library_free(SvLibrary *library)
{
    g_queue_clear_full(&library->results, free_result);
    g_free(library->links);
    g_ptr_array_unref(library->used);
    sv_unit_unref(library->unit);
    g_free(library);
}

void sv_library_look_up(SvMachine *machine, SvLibrary *library, const SvCallee *callee, SvNamespace space)
{
    SvLink *link = &library->links[callee->link];
    link->is_looked_up = true;
    for (guint i = library->used->len; i-- > 0;) {
        SvLibrary *used = library->used->pdata[i];
        link->definition = g_hash_table_lookup(used->unit->exports[space], callee->name);
        if (link->definition) {
            link->library = used;
            return;
        }
    }
    const SvHost *host = machine->host;
    if (space == SV_NAMESPACE_MODULES) {
        link->module = host->find_module(callee->name->name);
        return;
    }
    link->function = sv_find_builtin_function(callee->name->name);
    if (!link->function && host->find_function)
        link->function = host->find_function(callee->name->name);
}

SvEnvironment *sv_library_new_environment(SvMachine *machine, SvLibrary *library)
{
    SvEnvironment *environment = sv_environment_new(&machine->memory, library->unit->slot_count);
    environment->library = library;
    return environment;
}

void sv_run_assignments(SvMachine *machine, SvBindings assignments, SvEnvironment *environment)
{
    sv_spend_on_items(machine, assignments.count);
    for (uint32_t i = 0; i < assignments.count; i++)
        sv_assign(machine, environment, &assignments.items[i],
                  sv_evaluate(assignments.items[i].value, environment, machine));
}

static void discard_result(SvMachine *machine, Result *result)
{
    for (guint i = 0; i < result->read->len; i++)
        sv_release(&machine->memory, g_array_index(result->read, SvSpecialCell, i).value);
    sv_environment_finish(&machine->memory, result->environment);
    free_result(result);
}

static bool still_holds(SvMachine *machine, const Result *result)
{
    for (guint i = 0; i < result->read->len; i++) {
        const SvSpecialCell *read = &g_array_index(result->read, SvSpecialCell, i);
        const SvValue now = sv_special(machine, read->special);
        if (now.bits != read->value.bits &&
            (sv_is_number(now) || !sv_values_equal(machine, now, read->value)))
            return false;
    }
    return true;
}

static Result *compute(SvMachine *machine, SvLibrary *library)
{
    Result *result = g_new(Result, 1);
    *result = (Result){sv_library_new_environment(machine, library),
                       g_array_new(false, false, sizeof(SvSpecialCell)),
                       g_array_new(false, false, sizeof(SvSpecialCell))};
    GArray *outer_watched = machine->watched;
    const uint32_t outer_height = machine->watched_height, saved_count = machine->saved_count;
    machine->watched = result->read;
    machine->watched_height = saved_count;
    if (!sv_has_stack(machine) || ++machine->call_depth > SV_MAX_CALL_DEPTH)
        sv_fail(machine, SV_ERROR_LIMIT, _("the variables of used files depend on one another without end"));
    else
        sv_run_assignments(machine, library->unit->body.assignments, result->environment);
    machine->call_depth--;
    machine->watched = outer_watched;
    machine->watched_height = outer_height;

    /* The environment keeps these values alive. */
    for (uint32_t i = saved_count; i < machine->saved_count; i++)
        g_array_append_val(result->bound, machine->specials[machine->saved[i].special]);
    sv_unbind_specials(machine, saved_count);
    /* A library whose variables are being computed, and which led here, depends on the same. */
    for (guint i = 0; i < result->read->len; i++)
        sv_special(machine, g_array_index(result->read, SvSpecialCell, i).special);
    return result;
}

SvEnvironment *sv_library_enter(SvMachine *machine, SvLibrary *library)
{
    GList *kept = library->results.head;
    while (kept && !still_holds(machine, kept->data))
        kept = kept->next;
    const uint64_t effect_count = machine->effect_count;
    Result *result = kept ? kept->data : compute(machine, library);
    for (guint i = 0; i < result->bound->len && !machine->is_newer; i++) {
        const SvSpecialCell *bound = &g_array_index(result->bound, SvSpecialCell, i);
        sv_bind_special(machine, bound->special, sv_retain(bound->value));
    }
    sv_spend_on_items(machine, result->bound->len);
    SvEnvironment *environment = result->environment;
    environment->references++;
    if (!kept && machine->effect_count != effect_count)
        discard_result(machine, result);
    else if (!kept)
        g_queue_push_head(&library->results, result);
    if (library->results.length > MOST_RESULTS)
        discard_result(machine, g_queue_pop_tail(&library->results));
    return environment;
}
