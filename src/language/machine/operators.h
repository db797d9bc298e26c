/* What the operators do to values of every type. The evaluators handle two numbers themselves. */
#pragma once

#include "language/machine/machine.h"

#include <math.h>

/* An operation that is not defined gives `undef`, with a warning. Not for && and ||. */
SvValue sv_operate(SvMachine *machine, SvTokenKind operation, SvValue left, SvValue right);
SvValue sv_operate_unary(SvMachine *machine, SvTokenKind operation, SvValue operand);

bool sv_values_equal(SvMachine *machine, SvValue a, SvValue b);

/* False too when the two have no order. */
bool sv_value_precedes(SvMachine *machine, SvValue a, SvValue b);

/* For + - * / % ^ and the comparisons. With a constant operation, this is one instruction or so. */
static inline SvValue sv_operate_on_numbers(SvTokenKind operation, double a, double b)
{
    switch (operation) {
    case SV_TOKEN_PLUS:
        return sv_from_number(a + b);
    case SV_TOKEN_MINUS:
        return sv_from_number(a - b);
    case SV_TOKEN_TIMES:
        return sv_from_number(a * b);
    case SV_TOKEN_DIVIDE:
        return sv_from_number(a / b);
    case SV_TOKEN_MODULO:
        return sv_from_number(fmod(a, b));
    case SV_TOKEN_POWER:
        return sv_from_number(pow(a, b));
    case SV_TOKEN_LESS:
        return sv_from_boolean(a < b);
    case SV_TOKEN_LESS_OR_EQUAL:
        return sv_from_boolean(a <= b);
    case SV_TOKEN_GREATER:
        return sv_from_boolean(a > b);
    case SV_TOKEN_GREATER_OR_EQUAL:
        return sv_from_boolean(a >= b);
    case SV_TOKEN_EQUAL:
        return sv_from_boolean(a == b);
    case SV_TOKEN_UNEQUAL:
        return sv_from_boolean(a != b);
    default:
        g_assert_not_reached();
    }
}

/* whole[index] and whole.name */
SvValue sv_index(SvMachine *machine, SvValue whole, SvValue index);
SvValue sv_member(SvMachine *machine, SvValue whole, const SvSymbol *name);
