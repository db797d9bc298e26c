/* The state of one run: its memory, its special variables, its calls and its limits.
 *
 * An error does not unwind. It is noted, and from then on every call and loop declines to take another step,
 * so that the evaluators return by their usual ways and need no checks of their own. */
#pragma once

#include "base/error.h"
#include "language/host.h"
#include "language/limits.h"
#include "language/machine/environment.h"

#include <gio/gio.h>

/* A call of a function or module that a source defines. It lives on the C stack. */
typedef struct SvCallRecord {
    SvPlace place;
    const SvSymbol *name; /* NULL for a function without one */
    SvOrigin *origin;     /* of a module's call; NULL for a function's */
    const struct SvCallRecord *caller;
} SvCallRecord;

/* Each special variable has one cell with its present value, so reading it searches nothing. Binding it saves
 * the cell on a stack, from which it is restored ("shallow binding": Baker, 1978). */
typedef struct {
    SvValue value;    /* SV_ABSENT while it is unknown */
    uint32_t special; /* which one */
    uint32_t height;  /* of that stack once it was bound */
} SvSpecialCell;

struct SvMachine {
    SvMemory memory;
    SvHost *host;
    bool is_newer; /* where OpenSCAD's versions differ, follow the development versions */

    int64_t fuel; /* steps until the limits are next checked */
    int64_t steps, step_limit;
    GCancellable *cancellable;
    uintptr_t stack_floor; /* the C stack must not grow below it */

    SvValue *stack; /* the items of the lists being built, and arguments that wait */
    size_t height, capacity;

    SvSpecialCell *specials, *saved;
    uint32_t saved_count, saved_capacity;
    uint32_t first_height;   /* of the values that the run began with */
    uint32_t watched_height; /* reading a binding from up to this height is noted: */
    GArray *watched;         /* SvSpecialCell: in here, while a library's variables are computed */
    bool has_read[SV_SPECIAL_KNOWN_COUNT]; /* and here, for the first values */
    uint64_t effect_count; /* grows with each thing that would not repeat alike, such as rands() */

    const SvCallRecord *calls;
    uint32_t call_depth, module_depth;
    SvPlace place; /* that the next message is about */

    /* A call in tail position, for the call around it to make. */
    struct {
        const SvExpression *call;
        const SvDefinition *function;
        SvEnvironment *environment;
    } tail;

    const SvStatement *root; /* the first with a ! */
    size_t node_count;
    GHashTable *origins; /* SvOrigin *: of the nodes */
    GRand *random;       /* NULL until it is needed */
    size_t message_counts[SV_RUN_MESSAGE_KIND_COUNT];
    GHashTable *deprecations; /* char *: each is said once */

    GError *error; /* with the cause alone */
    SvOrigin *error_origin;
};

/* `stack_size` is how much of the calling thread's stack it may use. */
void sv_machine_start(SvMachine *machine, SvHost *host, size_t stack_size);
void sv_machine_clear(SvMachine *machine);

/* Makes the cells of so many special variables, all unknown. */
void sv_machine_start_specials(SvMachine *machine, uint32_t count);

bool sv_machine_refuel(SvMachine *machine);

/* Accounts for work. Returns false once the run has failed or was cancelled. */
static inline bool sv_spend(SvMachine *machine, int64_t steps)
{
    return (machine->fuel -= steps) > 0 || sv_machine_refuel(machine);
}

/* For an operation on so many items, or words of a string. */
static inline bool sv_spend_on_items(SvMachine *machine, size_t count)
{
    return sv_spend(machine, 1 + (int64_t)(count / 8));
}

static inline bool sv_has_stack(const SvMachine *machine)
{
    return (uintptr_t)__builtin_frame_address(0) > machine->stack_floor;
}

/* The same, in a function that recurses into nested lists. */
bool sv_spend_on_nested(SvMachine *machine, size_t count);

/* Whether a list may have so many items. It spends on them, and fails if not. */
bool sv_afford_list(SvMachine *machine, double count);

/* False when a message of that kind would be dropped. */
bool sv_listens(const SvMachine *machine, SvRunMessageKind kind);

/* Each is about `machine->place`. The wording is OpenSCAD's where it has the message too. */
void sv_say(SvMachine *machine, SvRunMessageKind kind, const char *text);
void sv_warn(SvMachine *machine, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sv_fail(SvMachine *machine, SvError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The one origin of the nodes that this statement makes under the present calls. Borrowed. */
SvOrigin *sv_machine_origin(SvMachine *machine, const SvStatement *statement, bool is_module);

bool sv_machine_grow_stack(SvMachine *machine);

/* Takes over the value. After a failure it may be dropped. */
static inline void sv_push(SvMachine *machine, SvValue value)
{
    if (machine->height < machine->capacity || sv_machine_grow_stack(machine))
        machine->stack[machine->height++] = value;
    else
        sv_release(&machine->memory, value);
}

/* The list of what was pushed from the height `first` on. */
SvValue sv_pop_list(SvMachine *machine, size_t first);

/* The same, after the items of the list `start`. */
SvValue sv_pop_list_after(SvMachine *machine, SvValue start, size_t first);

/* Takes over the value. It lasts until sv_unbind_specials() goes back to an earlier `saved_count`. */
void sv_bind_special(SvMachine *machine, uint32_t special, SvValue value);

static inline void sv_unbind_specials(SvMachine *machine, uint32_t saved_count)
{
    while (machine->saved_count > saved_count) {
        const SvSpecialCell *saved = &machine->saved[--machine->saved_count];
        sv_release(&machine->memory, machine->specials[saved->special].value);
        machine->specials[saved->special] = *saved;
    }
}

void sv_machine_note_special(SvMachine *machine, uint32_t special);

/* Borrowed; SV_ABSENT when it is unknown. */
static inline SvValue sv_special(SvMachine *machine, uint32_t special)
{
    if (machine->specials[special].height <= machine->watched_height)
        sv_machine_note_special(machine, special);
    return machine->specials[special].value;
}

/* Gives a variable its value, which it takes over. */
static inline void sv_assign(SvMachine *machine, SvEnvironment *environment, const SvBinding *variable,
                             SvValue value)
{
    if (variable->name->is_special)
        sv_bind_special(machine, variable->name->special, sv_retain(value));
    sv_environment_set(&machine->memory, environment, variable->slot, value);
}

static inline SvValue sv_evaluate(const SvExpression *expression, SvEnvironment *environment,
                                  SvMachine *machine)
{
    return expression->evaluate(expression, environment, machine);
}

/* The same. Most operands and arguments are local variables or constants, which then need no call. */
static inline SvValue sv_evaluate_operand(const SvExpression *operand, SvEnvironment *environment,
                                          SvMachine *machine)
{
    if (operand->is_local)
        return sv_retain(environment->slots[operand->variable.slot]);
    return operand->kind == SV_EXPRESSION_CONSTANT ? operand->constant
                                                   : sv_evaluate(operand, environment, machine);
}

static inline bool sv_evaluate_truth(const SvExpression *expression, SvEnvironment *environment,
                                     SvMachine *machine)
{
    const SvValue value = sv_evaluate(expression, environment, machine);
    if (sv_is(value, SV_TYPE_BOOLEAN))
        return sv_is_true(value);
    const bool truth = sv_is_truthy(value);
    sv_release(&machine->memory, value);
    return truth;
}
