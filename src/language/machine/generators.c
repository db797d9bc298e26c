#include "language/machine/generators.h"

#include "language/machine/expressions.h"
#include "language/machine/iteration.h"

static inline void generate(const SvExpression *item, SvEnvironment *environment, SvMachine *machine)
{
    const SvValue value = sv_evaluate(item, environment, machine);
    if (!sv_is_absent(value))
        sv_push(machine, value);
}

static void push_items(SvMachine *machine, SvValue whole, const SvExpression *each)
{
    if (sv_is(whole, SV_TYPE_OBJECT)) {
        sv_push(machine, sv_retain(whole));
        return;
    }
    SvIteration iteration = sv_iteration_start(machine, whole, sv_expression_place(each));
    for (SvValue item; sv_iteration_next(machine, &iteration, &item);)
        sv_push(machine, item);
}

/* Pushes the items of what the operand of `each` gave: `value`, or all that it pushed from `first` on. */
static void spread(SvMachine *machine, const SvExpression *each, SvValue value, size_t first)
{
    if (sv_is_absent(value)) {
        value = sv_pop_list(machine, first);
        for (size_t i = 0; i < sv_item_count(value); i++)
            push_items(machine, sv_item(value, i), each);
    } else {
        push_items(machine, value, each);
    }
    sv_release(&machine->memory, value);
}

SvValue sv_evaluate_each(const SvExpression *self, SvEnvironment *environment, SvMachine *machine)
{
    const size_t first = machine->height;
    spread(machine, self, sv_evaluate(self->operands[0], environment, machine), first);
    return SV_ABSENT;
}

SvValue sv_evaluate_comprehension(const SvExpression *self, SvEnvironment *environment, SvMachine *machine)
{
    const size_t first = machine->height;
    const SvExpression *head = self->list.items[0];
    /* [each list, ...] appends to that list, and need not copy it. */
    SvValue start = SV_ABSENT;
    if (head->kind == SV_EXPRESSION_EACH) {
        const SvValue value = sv_evaluate(head->operands[0], environment, machine);
        if (sv_is(value, SV_TYPE_LIST))
            start = value;
        else
            spread(machine, head, value, first);
    }
    for (size_t i = head->kind == SV_EXPRESSION_EACH; i < self->list.count; i++)
        generate(self->list.items[i], environment, machine);
    machine->place = sv_expression_place(self);
    if (sv_is_absent(start))
        return sv_pop_list(machine, first);
    const SvValue list = sv_pop_list_after(machine, start, first);
    sv_release(&machine->memory, start);
    return list;
}

SvValue sv_evaluate_for(const SvExpression *self, SvEnvironment *environment, SvMachine *machine)
{
    for (SvLoop loop = sv_loop_start(machine, self->scoped.heading, environment);
         sv_loop_next(machine, &loop);)
        generate(self->scoped.body, loop.environment, machine);
    return SV_ABSENT;
}

SvValue sv_evaluate_c_for(const SvExpression *self, SvEnvironment *environment, SvMachine *machine)
{
    const SvHeading *heading = self->scoped.heading;
    const SvLoopControl *control = self->scoped.control;
    const uint32_t saved_count = machine->saved_count;
    SvEnvironment *inner = sv_scope_enter(&machine->memory, environment, &heading->variables);
    sv_run_let(machine, heading->bindings, inner);
    for (int turns = 0; sv_spend(machine, 1) && sv_evaluate_truth(control->condition, inner, machine);
         turns++) {
        generate(self->scoped.body, inner, machine);
        machine->place = sv_expression_place(self);
        if (turns == SV_MAX_TURNS)
            sv_fail(machine, SV_ERROR_LIMIT, "For loop counter exceeded limit");
        for (uint32_t i = 0; i < control->updates.count; i++) {
            const SvBinding *update = &control->updates.items[i];
            const SvValue value = sv_evaluate(update->value, inner, machine);
            if (update->name)
                sv_assign(machine, inner, update, value);
            else
                sv_release(&machine->memory, value);
        }
    }
    sv_unbind_specials(machine, saved_count);
    sv_scope_leave(&machine->memory, inner, &heading->variables);
    return SV_ABSENT;
}
