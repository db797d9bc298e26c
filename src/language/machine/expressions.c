#include "language/machine/expressions.h"

#include "language/compiler/printer.h"
#include "language/machine/calls.h"
#include "language/machine/generators.h"
#include "language/machine/operators.h"
#include "language/machine/value-text.h"

#define EVALUATOR(name)                                                                                      \
    static SvValue name(const SvExpression *self, SvEnvironment *environment G_GNUC_UNUSED,                  \
                        SvMachine *machine G_GNUC_UNUSED)

EVALUATOR(evaluate_constant)
{
    return self->constant;
}

EVALUATOR(evaluate_constant_list)
{
    return self->list.constant;
}

EVALUATOR(evaluate_input)
{
    return sv_library_input(environment->library, self->input);
}

static SvValue unknown_variable(const SvExpression *variable, SvMachine *machine)
{
    if (g_str_equal(variable->variable.name->name, "PI"))
        return sv_from_number(G_PI);
    machine->place = sv_expression_place(variable);
    if (!variable->is_quiet)
        sv_warn(machine, "Ignoring unknown variable '%s'", variable->variable.name->name);
    return SV_UNDEFINED;
}

EVALUATOR(evaluate_local)
{
    return sv_retain(environment->slots[self->variable.slot]);
}

EVALUATOR(evaluate_special)
{
    const SvValue value = sv_special(machine, self->variable.name->special);
    return sv_is_absent(value) ? unknown_variable(self, machine) : sv_retain(value);
}

EVALUATOR(evaluate_variable)
{
    SvEnvironment *holder = environment;
    for (uint32_t hops = self->variable.hops; hops > 0; hops--, holder = holder->parent)
        for (size_t i = 0; i < sv_item_count(holder->undeclared); i += 2)
            if (sv_as_number(sv_item(holder->undeclared, i)) == self->variable.name->index)
                return sv_retain(sv_item(holder->undeclared, i + 1));
    if (self->variable.slot != SV_NO_SLOT && !sv_is_absent(holder->slots[self->variable.slot]))
        return sv_retain(holder->slots[self->variable.slot]);
    const SvExpression *fallback = self->variable.fallback;
    return fallback ? evaluate_variable(fallback, environment, machine) : unknown_variable(self, machine);
}

EVALUATOR(evaluate_not)
{
    return sv_from_boolean(!sv_evaluate_truth(self->operands[0], environment, machine));
}

EVALUATOR(evaluate_and)
{
    return sv_from_boolean(sv_evaluate_truth(self->operands[0], environment, machine) &&
                           sv_evaluate_truth(self->operands[1], environment, machine));
}

EVALUATOR(evaluate_or)
{
    return sv_from_boolean(sv_evaluate_truth(self->operands[0], environment, machine) ||
                           sv_evaluate_truth(self->operands[1], environment, machine));
}

EVALUATOR(evaluate_unary)
{
    const SvValue operand = sv_evaluate_operand(self->operands[0], environment, machine);
    machine->place = sv_expression_place(self);
    const SvValue result = sv_operate_unary(machine, self->operation, operand);
    sv_release(&machine->memory, operand);
    return result;
}

/* Takes over the operands. */
static SvValue finish_binary(const SvExpression *self, SvValue left, SvValue right, SvMachine *machine)
{
    machine->place = sv_expression_place(self);
    const SvValue result = self->kind == SV_EXPRESSION_INDEX
                               ? sv_index(machine, left, right)
                               : sv_operate(machine, self->operation, left, right);
    sv_release(&machine->memory, left);
    sv_release(&machine->memory, right);
    return result;
}

EVALUATOR(evaluate_binary)
{
    const SvValue left = sv_evaluate_operand(self->operands[0], environment, machine);
    return finish_binary(self, left, sv_evaluate_operand(self->operands[1], environment, machine), machine);
}

#define NUMERIC_EVALUATOR(name, operation)                                                                   \
    EVALUATOR(name)                                                                                          \
    {                                                                                                        \
        const SvValue left = sv_evaluate_operand(self->operands[0], environment, machine);                   \
        const SvValue right = sv_evaluate_operand(self->operands[1], environment, machine);                  \
        if (sv_is_number(left) && sv_is_number(right))                                                       \
            return sv_operate_on_numbers(operation, sv_as_number(left), sv_as_number(right));                \
        return finish_binary(self, left, right, machine);                                                    \
    }

NUMERIC_EVALUATOR(evaluate_sum, SV_TOKEN_PLUS)
NUMERIC_EVALUATOR(evaluate_difference, SV_TOKEN_MINUS)
NUMERIC_EVALUATOR(evaluate_product, SV_TOKEN_TIMES)
NUMERIC_EVALUATOR(evaluate_quotient, SV_TOKEN_DIVIDE)
NUMERIC_EVALUATOR(evaluate_less, SV_TOKEN_LESS)
NUMERIC_EVALUATOR(evaluate_at_most, SV_TOKEN_LESS_OR_EQUAL)
NUMERIC_EVALUATOR(evaluate_greater, SV_TOKEN_GREATER)
NUMERIC_EVALUATOR(evaluate_at_least, SV_TOKEN_GREATER_OR_EQUAL)
NUMERIC_EVALUATOR(evaluate_equal, SV_TOKEN_EQUAL)
NUMERIC_EVALUATOR(evaluate_unequal, SV_TOKEN_UNEQUAL)

EVALUATOR(evaluate_choice)
{
    const bool first = sv_evaluate_truth(self->operands[0], environment, machine);
    const SvExpression *chosen = self->operands[first ? 1 : 2];
    return chosen ? sv_evaluate(chosen, environment, machine) : SV_ABSENT;
}

/* Takes over the list. */
static inline SvValue take_item(SvMachine *machine, SvValue list, size_t index)
{
    const SvValue item = sv_retain(sv_item(list, index));
    sv_release(&machine->memory, list);
    return item;
}

EVALUATOR(evaluate_index)
{
    const SvValue whole = sv_evaluate_operand(self->operands[0], environment, machine);
    const SvValue index = sv_evaluate_operand(self->operands[1], environment, machine);
    if (sv_as_number(index) >= 0 && sv_as_number(index) < (uint32_t)sv_item_count(whole))
        return take_item(machine, whole, (uint32_t)sv_as_number(index));
    return finish_binary(self, whole, index, machine);
}

EVALUATOR(evaluate_member)
{
    const SvValue whole = sv_evaluate_operand(self->member.whole, environment, machine);
    const SvSymbol *name = self->member.name;
    if (sv_is(whole, SV_TYPE_LIST) && name->size == 1 && *name->name >= 'x')
        return take_item(machine, whole, *name->name - 'x');
    const SvValue member = sv_member(machine, whole, name);
    sv_release(&machine->memory, whole);
    return member;
}

static void warn_of_empty_range(SvMachine *machine, const SvExpression *range, double begin, double step,
                                double end)
{
    for (size_t i = 0; i < G_N_ELEMENTS(range->operands); i++)
        if (range->operands[i] && range->operands[i]->kind != SV_EXPRESSION_CONSTANT)
            return;
    if (step > 0 && begin > end)
        sv_warn(machine, "begin is greater than the end, but step is positive");
    else if (step < 0 && begin < end)
        sv_warn(machine, "begin is smaller than the end, but step is negative");
}

EVALUATOR(evaluate_range)
{
    double numbers[] = {0, 0, 1};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers) && self->operands[i]; i++) {
        const SvValue operand = sv_evaluate_operand(self->operands[i], environment, machine);
        if (!sv_is_number(operand)) {
            sv_release(&machine->memory, operand);
            return SV_UNDEFINED;
        }
        numbers[i] = sv_as_number(operand);
    }
    const double begin = numbers[0], end = numbers[1], step = numbers[2];
    machine->place = sv_expression_place(self);
    if (begin > end && !self->operands[2] && !machine->is_newer) {
        sv_say(
            machine, SV_RUN_MESSAGE_DEPRECATION,
            "Using ranges of the form [begin:end] with begin value greater than the end value is deprecated");
        return sv_range_new(&machine->memory, end, step, begin);
    }
    warn_of_empty_range(machine, self, begin, step, end);
    return sv_range_new(&machine->memory, begin, step, end);
}

/* A list with no generator in it. */
EVALUATOR(evaluate_vector)
{
    sv_spend_on_items(machine, self->list.count);
    SvList *list = sv_list_new(&machine->memory, self->list.count);
    for (size_t i = 0; i < self->list.count; i++)
        list->items[i] = sv_evaluate_operand(self->list.items[i], environment, machine);
    return sv_from_list(list);
}

EVALUATOR(evaluate_function)
{
    return sv_closure_new(&machine->memory, self->function, environment, SV_ABSENT);
}

void sv_run_let(SvMachine *machine, SvBindings bindings, SvEnvironment *environment)
{
    for (const SvBinding *binding = bindings.items; bindings.count-- > 0; binding++) {
        const SvValue value = sv_evaluate(binding->value, environment, machine);
        if (binding->name && !binding->is_repeat) {
            sv_assign(machine, environment, binding, value);
            continue;
        }
        machine->place = sv_expression_place(binding->value);
        g_autofree char *text = sv_value_text(machine, value);
        if (binding->name)
            sv_warn(machine, "Ignoring duplicate variable assignment %s = %s", binding->name->name, text);
        else
            sv_warn(machine, "Assignment without variable name %s", text);
        sv_release(&machine->memory, value);
    }
}

EVALUATOR(evaluate_let)
{
    const SvHeading *heading = self->scoped.heading;
    const uint32_t saved_count = machine->saved_count;
    SvEnvironment *inner = sv_scope_enter(&machine->memory, environment, &heading->variables);
    sv_run_let(machine, heading->bindings, inner);
    const SvValue result = sv_evaluate(self->scoped.body, inner, machine);
    /* A tail call is yet to be made, and needs the special variables. The call around it cleans up. */
    if (!self->is_tail)
        sv_unbind_specials(machine, saved_count);
    if (!self->is_tail || heading->variables.is_captured)
        sv_scope_leave(&machine->memory, inner, &heading->variables);
    return result;
}

void sv_run_echo(SvMachine *machine, SvBindings arguments, SvEnvironment *environment, SvPlace place)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t i = 0; i < arguments.count; i++) {
        const SvValue value = sv_evaluate(arguments.items[i].value, environment, machine);
        g_string_append(text, i > 0 ? ", " : "");
        if (arguments.items[i].name)
            g_string_append_printf(text, "%s = ", arguments.items[i].name->name);
        machine->place = place;
        if (sv_listens(machine, SV_RUN_MESSAGE_ECHO))
            sv_append_value(machine, text, value);
        sv_release(&machine->memory, value);
    }
    machine->place = place;
    machine->effect_count++;
    sv_say(machine, SV_RUN_MESSAGE_ECHO, text->str);
}

EVALUATOR(evaluate_echo)
{
    sv_run_echo(machine, self->effect.arguments, environment, sv_expression_place(self));
    return self->effect.body ? sv_evaluate(self->effect.body, environment, machine) : SV_UNDEFINED;
}

static const SvExpression *find_argument(SvBindings arguments, uint32_t position, const char *name)
{
    const SvExpression *found = NULL;
    for (uint32_t i = 0, unnamed = 0; i < arguments.count; i++)
        if (arguments.items[i].name ? g_str_equal(arguments.items[i].name->name, name)
                                    : unnamed++ == position)
            found = arguments.items[i].value;
    return found;
}

/* The message is computed only if it is needed: libraries build long ones for checks that nearly always pass.
 */
void sv_run_assert(SvMachine *machine, SvBindings arguments, SvEnvironment *environment, SvPlace place)
{
    const SvExpression *condition = find_argument(arguments, 0, "condition");
    if ((condition && sv_evaluate_truth(condition, environment, machine)) || machine->error)
        return;
    g_autoptr(GString) text = g_string_new("Assertion ");
    if (condition) {
        g_string_append_c(text, '\'');
        sv_print_expression(text, condition);
        g_string_append(text, "' ");
    }
    g_string_append(text, "failed");
    const SvExpression *message = find_argument(arguments, 1, "message");
    const SvValue value = message ? sv_evaluate(message, environment, machine) : SV_UNDEFINED;
    if (!sv_is(value, SV_TYPE_UNDEFINED))
        sv_append_value(machine, g_string_append(text, ": "), value);
    sv_release(&machine->memory, value);
    machine->place = place;
    sv_fail(machine, SV_ERROR_INVALID, "%s", text->str);
}

EVALUATOR(evaluate_assert)
{
    sv_run_assert(machine, self->effect.arguments, environment, sv_expression_place(self));
    return self->effect.body ? sv_evaluate(self->effect.body, environment, machine) : SV_UNDEFINED;
}

static bool generates(const SvExpression *item)
{
    while (item->kind == SV_EXPRESSION_LET)
        item = item->scoped.body;
    return sv_is_generator(item);
}

static SvEvaluator choose_for_list(const SvExpression *list)
{
    if (!sv_is_absent(list->list.constant))
        return evaluate_constant_list;
    for (size_t i = 0; i < list->list.count; i++)
        if (generates(list->list.items[i]))
            return sv_evaluate_comprehension;
    return evaluate_vector;
}

static SvEvaluator choose_for_binary(SvTokenKind operation)
{
    static const SvEvaluator specific[SV_TOKEN_KIND_COUNT] = {
        [SV_TOKEN_AND] = evaluate_and,         [SV_TOKEN_OR] = evaluate_or,
        [SV_TOKEN_PLUS] = evaluate_sum,        [SV_TOKEN_MINUS] = evaluate_difference,
        [SV_TOKEN_TIMES] = evaluate_product,   [SV_TOKEN_DIVIDE] = evaluate_quotient,
        [SV_TOKEN_LESS] = evaluate_less,       [SV_TOKEN_LESS_OR_EQUAL] = evaluate_at_most,
        [SV_TOKEN_GREATER] = evaluate_greater, [SV_TOKEN_GREATER_OR_EQUAL] = evaluate_at_least,
        [SV_TOKEN_EQUAL] = evaluate_equal,     [SV_TOKEN_UNEQUAL] = evaluate_unequal,
    };
    return specific[operation] ? specific[operation] : evaluate_binary;
}

SvEvaluator sv_choose_evaluator(const SvExpression *expression)
{
    switch ((SvExpressionKind)expression->kind) {
    case SV_EXPRESSION_CONSTANT:
        return evaluate_constant;
    case SV_EXPRESSION_INPUT:
        return evaluate_input;
    case SV_EXPRESSION_VARIABLE:
        if (expression->variable.name->is_special)
            return evaluate_special;
        return expression->is_local ? evaluate_local : evaluate_variable;
    case SV_EXPRESSION_UNARY:
        return expression->operation == SV_TOKEN_NOT ? evaluate_not : evaluate_unary;
    case SV_EXPRESSION_BINARY:
        return choose_for_binary(expression->operation);
    case SV_EXPRESSION_CHOICE:
    case SV_EXPRESSION_IF:
        return evaluate_choice;
    case SV_EXPRESSION_INDEX:
        return evaluate_index;
    case SV_EXPRESSION_MEMBER:
        return evaluate_member;
    case SV_EXPRESSION_RANGE:
        return evaluate_range;
    case SV_EXPRESSION_LIST:
        return choose_for_list(expression);
    case SV_EXPRESSION_CALL:
        return sv_choose_call_evaluator(expression);
    case SV_EXPRESSION_FUNCTION:
        return evaluate_function;
    case SV_EXPRESSION_LET:
        return evaluate_let;
    case SV_EXPRESSION_ASSERT:
        return evaluate_assert;
    case SV_EXPRESSION_ECHO:
        return evaluate_echo;
    case SV_EXPRESSION_FOR:
        return sv_evaluate_for;
    case SV_EXPRESSION_C_FOR:
        return sv_evaluate_c_for;
    case SV_EXPRESSION_EACH:
        return sv_evaluate_each;
    }
    g_assert_not_reached();
}
