#include "language/compiler/printer.h"

#include <math.h>

enum {
    SHOWN_DIGITS = 6
};

/* The first significant digits of a positive number, as an integer without trailing zeros, and the power of
 * ten of the very first. Ties round up, where printf() would round them to even. */
static unsigned round_digits(double number, int *exponent)
{
    char exact[48];
    g_ascii_formatd(exact, sizeof exact, "%.24e", number);
    *exponent = (int)g_ascii_strtoll(strchr(exact, 'e') + 1, NULL, 10);
    unsigned digits = exact[0] - '0';
    for (int i = 1; i < SHOWN_DIGITS; i++)
        digits = 10 * digits + (exact[i + 1] - '0');
    digits += exact[SHOWN_DIGITS + 1] >= '5';
    *exponent += digits == 1000000;
    while (digits % 10 == 0)
        digits /= 10;
    return digits;
}

void sv_print_number(GString *text, double number)
{
    if (isnan(number) || number == 0) {
        g_string_append(text, number == 0 ? "0" : "nan");
        return;
    }
    g_string_append(text, number < 0 ? "-" : "");
    if (isinf(number)) {
        g_string_append(text, "inf");
        return;
    }
    int exponent;
    char digits[16];
    const int count = g_snprintf(digits, sizeof digits, "%u", round_digits(fabs(number), &exponent));
    if (ABS(exponent) >= SHOWN_DIGITS) {
        g_string_append_printf(text, "%c%s%se%+d", digits[0], count > 1 ? "." : "", digits + 1, exponent);
        return;
    }
    for (int place = MAX(exponent, 0); place >= MIN(exponent - count + 1, 0); place--) {
        const int index = exponent - place;
        g_string_append(text, place == -1 ? "." : "");
        g_string_append_c(text, index >= 0 && index < count ? digits[index] : '0');
    }
}

static void print_constant(GString *text, SvValue value)
{
    if (sv_is_number(value))
        sv_print_number(text, sv_as_number(value));
    else if (sv_is(value, SV_TYPE_STRING))
        g_string_append_printf(text, "\"%s\"", sv_as_string(value)->text);
    else
        g_string_append(text, sv_is(value, SV_TYPE_UNDEFINED) ? "undef"
                              : sv_is_true(value)             ? "true"
                                                              : "false");
}

static void print_between(GString *text, const char *before, const SvExpression *expression,
                          const char *after)
{
    if (!expression)
        return;
    g_string_append(text, before);
    sv_print_expression(text, expression);
    g_string_append(text, after);
}

static void print_bindings(GString *text, const char *before, SvBindings bindings, const char *after)
{
    g_string_append(text, before);
    for (uint32_t i = 0; i < bindings.count; i++) {
        const SvBinding *binding = &bindings.items[i];
        g_string_append(text, i > 0 ? ", " : "");
        g_string_append(text, binding->name ? binding->name->name : "");
        print_between(text, binding->name ? " = " : "", binding->value, "");
    }
    g_string_append(text, after);
}

void sv_print_function(GString *text, const SvDefinition *function)
{
    print_bindings(text, "function(", function->parameters, ") ");
    sv_print_expression(text, function->result);
}

static void print_scoped(GString *text, const SvExpression *expression)
{
    const SvLoopControl *control = expression->scoped.control;
    const bool is_loop = expression->kind == SV_EXPRESSION_FOR;
    print_bindings(text, expression->kind == SV_EXPRESSION_LET ? "let(" : "for(",
                   expression->scoped.heading->bindings, "");
    if (control) {
        print_between(text, ";", control->condition, ";");
        print_bindings(text, "", control->updates, "");
    }
    print_between(text, is_loop ? ") (" : ") ", expression->scoped.body, is_loop ? ")" : "");
}

void sv_print_expression(GString *text, const SvExpression *expression)
{
    SvExpression *const *operands = expression->operands;
    switch ((SvExpressionKind)expression->kind) {
    case SV_EXPRESSION_CONSTANT:
        print_constant(text, expression->constant);
        break;
    case SV_EXPRESSION_INPUT:
        g_string_append(text, "…");
        break;
    case SV_EXPRESSION_VARIABLE:
        g_string_append(text, expression->variable.name->name);
        break;
    case SV_EXPRESSION_UNARY:
        print_between(text, sv_token_spelling(expression->operation), operands[0], "");
        break;
    case SV_EXPRESSION_BINARY:
        print_between(text, "(", operands[0], " ");
        g_string_append(text, sv_token_spelling(expression->operation));
        print_between(text, " ", operands[1], ")");
        break;
    case SV_EXPRESSION_CHOICE:
        print_between(text, "(", operands[0], " ? ");
        sv_print_expression(text, operands[1]);
        print_between(text, " : ", operands[2], ")");
        break;
    case SV_EXPRESSION_INDEX:
        sv_print_expression(text, operands[0]);
        print_between(text, "[", operands[1], "]");
        break;
    case SV_EXPRESSION_MEMBER:
        print_between(text, "", expression->member.whole, ".");
        g_string_append(text, expression->member.name->name);
        break;
    case SV_EXPRESSION_RANGE:
        print_between(text, "[", operands[0], "");
        print_between(text, " : ", operands[2], "");
        print_between(text, " : ", operands[1], "]");
        break;
    case SV_EXPRESSION_LIST:
        g_string_append_c(text, '[');
        for (size_t i = 0; i < expression->list.count; i++)
            print_between(text, i > 0 ? ", " : "", expression->list.items[i], "");
        g_string_append_c(text, ']');
        break;
    case SV_EXPRESSION_CALL:
        if (expression->call.callee)
            g_string_append(text, expression->call.callee->name->name);
        else
            print_between(text, "(", expression->call.function, ")");
        print_bindings(text, "(", expression->call.arguments, ")");
        break;
    case SV_EXPRESSION_FUNCTION:
        sv_print_function(text, expression->function);
        break;
    case SV_EXPRESSION_ASSERT:
    case SV_EXPRESSION_ECHO:
        print_bindings(text, expression->kind == SV_EXPRESSION_ECHO ? "echo(" : "assert(",
                       expression->effect.arguments, ")");
        print_between(text, " ", expression->effect.body, "");
        break;
    case SV_EXPRESSION_LET:
    case SV_EXPRESSION_FOR:
    case SV_EXPRESSION_C_FOR:
        print_scoped(text, expression);
        break;
    case SV_EXPRESSION_IF:
        print_between(text, "if(", operands[0], ")");
        print_between(text, " (", operands[1], ")");
        print_between(text, " else (", operands[2], ")");
        break;
    case SV_EXPRESSION_EACH:
        print_between(text, "each (", operands[0], ")");
        break;
    }
}
