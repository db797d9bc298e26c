#include "language/compiler/parser.h"

#include "base/error.h"
#include "language/limits.h"

static SvExpression *new_expression(SvParser *parser, SvExpressionKind kind, SvPlace place)
{
    SvExpression *expression = sv_memory_take(&parser->unit->memory, sizeof *expression);
    *expression = (SvExpression){.kind = kind, .line = place.line, .path = place.path};
    return expression;
}

static SvExpression *new_constant(SvParser *parser, SvValue value, SvPlace place)
{
    SvExpression *constant = new_expression(parser, SV_EXPRESSION_CONSTANT, place);
    constant->constant = value;
    return constant;
}

/* An expression that begins with its first operand. */
static SvExpression *new_compound(SvParser *parser, SvExpressionKind kind, SvExpression *first)
{
    SvExpression *compound = new_expression(parser, kind, sv_expression_place(first));
    compound->operands[0] = first;
    return compound;
}

/* Any number of them count as one. */
static bool accept_commas(SvParser *parser)
{
    bool any = false;
    while (sv_parser_accept(parser, SV_TOKEN_COMMA))
        any = true;
    return any;
}

static SvBindings take_bindings(SvParser *parser, guint first)
{
    const guint count = parser->bindings->len - first;
    if (count == 0)
        return (SvBindings){0};
    if (count > SV_MAX_ARGUMENTS)
        sv_parser_pass_limit(parser, _("there are too many arguments"), SV_MAX_ARGUMENTS);
    SvBinding *items = sv_memory_copy(
        &parser->unit->memory, &g_array_index(parser->bindings, SvBinding, first), count * sizeof *items);
    g_array_set_size(parser->bindings, first);
    SvBindings bindings = {.items = items, .count = count};
    for (guint i = 0; i < count; i++) {
        bindings.has_special |= items[i].name && items[i].name->is_special;
        bindings.has_name |= items[i].name != NULL;
    }
    return bindings;
}

/* Stops before a closing parenthesis or a semicolon. */
static SvBindings parse_argument_list(SvParser *parser)
{
    const guint first = parser->bindings->len;
    bool after_comma = false;
    while (sv_parser_peek(parser) != SV_TOKEN_CLOSE_PARENTHESIS &&
           sv_parser_peek(parser) != SV_TOKEN_SEMICOLON) {
        const bool begins_with_name = sv_parser_peek(parser) == SV_TOKEN_NAME;
        SvBinding argument = {.value = sv_parse_expression(parser)};
        if (begins_with_name && argument.value->kind == SV_EXPRESSION_VARIABLE &&
            sv_parser_accept(parser, SV_TOKEN_ASSIGN)) {
            argument.name = argument.value->variable.name;
            sv_memory_return(&parser->unit->memory, argument.value, sizeof *argument.value);
            argument.value = sv_parse_expression(parser);
        }
        g_array_append_val(parser->bindings, argument);
        after_comma = accept_commas(parser);
        if (!after_comma)
            break;
    }
    parser->unit->is_newer |= after_comma;
    return take_bindings(parser, first);
}

SvBindings sv_parse_arguments(SvParser *parser)
{
    sv_parser_expect(parser, SV_TOKEN_OPEN_PARENTHESIS);
    const SvBindings arguments = parse_argument_list(parser);
    sv_parser_expect(parser, SV_TOKEN_CLOSE_PARENTHESIS);
    return arguments;
}

SvBindings sv_parse_parameters(SvParser *parser)
{
    const guint first = parser->bindings->len;
    sv_parser_expect(parser, SV_TOKEN_OPEN_PARENTHESIS);
    accept_commas(parser);
    while (sv_parser_peek(parser) != SV_TOKEN_CLOSE_PARENTHESIS) {
        SvBinding parameter = {.name = sv_parser_expect_name(parser)};
        if (sv_parser_accept(parser, SV_TOKEN_ASSIGN))
            parameter.value = sv_parse_expression(parser);
        g_array_append_val(parser->bindings, parameter);
        if (!accept_commas(parser))
            break;
    }
    sv_parser_expect(parser, SV_TOKEN_CLOSE_PARENTHESIS);
    return take_bindings(parser, first);
}

static SvValue fold_list(SvParser *parser, SvExpression *const *items, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (sv_is_absent(sv_expression_constant(items[i])))
            return SV_ABSENT;
    SvList *list = sv_list_new(&parser->unit->memory, count);
    for (size_t i = 0; i < count; i++)
        list->items[i] = sv_expression_constant(items[i]);
    return sv_value_freeze(sv_from_list(list));
}

/* From after the first colon. */
static SvExpression *parse_range(SvParser *parser, SvExpression *begin, SvPlace place)
{
    SvExpression *range = new_expression(parser, SV_EXPRESSION_RANGE, place);
    range->operands[0] = begin;
    range->operands[1] = sv_parse_expression(parser);
    if (sv_parser_accept(parser, SV_TOKEN_COLON)) {
        range->operands[2] = range->operands[1];
        range->operands[1] = sv_parse_expression(parser);
    }
    sv_parser_expect(parser, SV_TOKEN_CLOSE_BRACKET);
    return range;
}

static SvExpression *parse_list_or_range(SvParser *parser, SvPlace place)
{
    const guint first = parser->items->len;
    accept_commas(parser);
    while (sv_parser_peek(parser) != SV_TOKEN_CLOSE_BRACKET) {
        SvExpression *item = sv_parse_expression(parser);
        if (parser->items->len == first && sv_parser_accept(parser, SV_TOKEN_COLON))
            return parse_range(parser, item, place);
        g_ptr_array_add(parser->items, item);
        if (!accept_commas(parser))
            break;
    }
    sv_parser_expect(parser, SV_TOKEN_CLOSE_BRACKET);
    SvExpression *list = new_expression(parser, SV_EXPRESSION_LIST, place);
    list->list.count = parser->items->len - first;
    list->list.items = sv_parser_take(parser, parser->items, first);
    list->list.constant = fold_list(parser, list->list.items, list->list.count);
    return list;
}

static SvExpression *new_scoped(SvParser *parser, SvExpressionKind kind, SvPlace place, SvBindings bindings,
                                SvExpression *body, bool is_captured)
{
    SvExpression *scoped = new_expression(parser, kind, place);
    scoped->scoped.heading = sv_parser_new(parser, sizeof(SvHeading));
    *scoped->scoped.heading = (SvHeading){bindings, {.is_captured = is_captured}};
    scoped->scoped.body = body;
    return scoped;
}

static SvExpression *parse_let(SvParser *parser, SvPlace place)
{
    const size_t literals = parser->literal_count;
    const SvBindings bindings = sv_parse_arguments(parser);
    SvExpression *body = sv_parse_expression(parser);
    return new_scoped(parser, SV_EXPRESSION_LET, place, bindings, body, parser->literal_count > literals);
}

static SvExpression *parse_for(SvParser *parser, SvPlace place)
{
    const size_t literals = parser->literal_count;
    sv_parser_expect(parser, SV_TOKEN_OPEN_PARENTHESIS);
    const SvBindings bindings = parse_argument_list(parser);
    SvLoopControl *control = NULL;
    if (sv_parser_accept(parser, SV_TOKEN_SEMICOLON)) {
        control = sv_parser_new(parser, sizeof *control);
        control->condition = sv_parse_expression(parser);
        sv_parser_expect(parser, SV_TOKEN_SEMICOLON);
        control->updates = parse_argument_list(parser);
    }
    sv_parser_expect(parser, SV_TOKEN_CLOSE_PARENTHESIS);
    for (uint32_t i = 1; i < bindings.count; i++)
        sv_parser_descend(parser);
    SvExpression *loop = sv_parse_expression(parser);
    const bool is_captured = parser->literal_count > literals;
    if (control) {
        loop = new_scoped(parser, SV_EXPRESSION_C_FOR, place, bindings, loop, is_captured);
        loop->scoped.control = control;
        return loop;
    }
    for (uint32_t i = bindings.count; i-- > 0;)
        loop = new_scoped(parser, SV_EXPRESSION_FOR, place,
                          (SvBindings){.items = bindings.items + i, .count = 1}, loop, is_captured);
    return loop;
}

static SvExpression *parse_if(SvParser *parser, SvPlace place)
{
    SvExpression *choice = new_expression(parser, SV_EXPRESSION_IF, place);
    sv_parser_expect(parser, SV_TOKEN_OPEN_PARENTHESIS);
    choice->operands[0] = sv_parse_expression(parser);
    sv_parser_expect(parser, SV_TOKEN_CLOSE_PARENTHESIS);
    choice->operands[1] = sv_parse_expression(parser);
    if (sv_parser_accept(parser, SV_TOKEN_ELSE))
        choice->operands[2] = sv_parse_expression(parser);
    return choice;
}

static bool ends_expression(SvTokenKind kind)
{
    return kind == SV_TOKEN_CLOSE_PARENTHESIS || kind == SV_TOKEN_CLOSE_BRACKET || kind == SV_TOKEN_COMMA ||
           kind == SV_TOKEN_SEMICOLON || kind == SV_TOKEN_COLON || kind == SV_TOKEN_ELSE ||
           kind == SV_TOKEN_END;
}

static SvExpression *parse_effect(SvParser *parser, SvExpressionKind kind, SvPlace place)
{
    SvExpression *effect = new_expression(parser, kind, place);
    effect->effect.arguments = sv_parse_arguments(parser);
    if (!ends_expression(sv_parser_peek(parser)))
        effect->effect.body = sv_parse_expression(parser);
    return effect;
}

static SvExpression *parse_literal_function(SvParser *parser, SvPlace place)
{
    parser->literal_count++;
    SvExpression *literal = new_expression(parser, SV_EXPRESSION_FUNCTION, place);
    literal->function = sv_parser_new(parser, sizeof(SvDefinition));
    literal->function->space = SV_NAMESPACE_FUNCTIONS;
    literal->function->parameters = sv_parse_parameters(parser);
    for (uint32_t i = 0; i < literal->function->parameters.count; i++)
        if (g_str_equal(literal->function->parameters.items[i].name->name, "this"))
            literal->function->this_parameter = &literal->function->parameters.items[i];
    literal->function->result = sv_parse_expression(parser);
    return literal;
}

/* Generators are read wherever a value may stand; the resolver refuses those that are in no list. */
static SvExpression *parse_primary(SvParser *parser)
{
    const SvPlace place = sv_parser_place(parser);
    const SvCursor before = parser->cursor;
    const SvToken *token = sv_parser_next(parser);
    SvExpression *expression;
    switch (token->kind) {
    case SV_TOKEN_NAME:
        expression = new_expression(parser, SV_EXPRESSION_VARIABLE, place);
        expression->variable.name = token->symbol;
        return expression;
    case SV_TOKEN_CONSTANT:
        return new_constant(parser, token->constant, place);
    case SV_TOKEN_TRUE:
    case SV_TOKEN_FALSE:
        return new_constant(parser, sv_from_boolean(token->kind == SV_TOKEN_TRUE), place);
    case SV_TOKEN_UNDEF:
        return new_constant(parser, SV_UNDEFINED, place);
    case SV_TOKEN_INPUT:
        expression = new_expression(parser, SV_EXPRESSION_INPUT, place);
        expression->input = token->input;
        return expression;
    case SV_TOKEN_OPEN_PARENTHESIS:
        expression = sv_parse_expression(parser);
        sv_parser_expect(parser, SV_TOKEN_CLOSE_PARENTHESIS);
        return expression;
    case SV_TOKEN_OPEN_BRACKET:
        return parse_list_or_range(parser, place);
    case SV_TOKEN_LET:
        return parse_let(parser, place);
    case SV_TOKEN_FOR:
        return parse_for(parser, place);
    case SV_TOKEN_IF:
        return parse_if(parser, place);
    case SV_TOKEN_EACH:
        expression = new_expression(parser, SV_EXPRESSION_EACH, place);
        expression->operands[0] = sv_parse_expression(parser);
        return expression;
    case SV_TOKEN_ASSERT:
        return parse_effect(parser, SV_EXPRESSION_ASSERT, place);
    case SV_TOKEN_ECHO:
        return parse_effect(parser, SV_EXPRESSION_ECHO, place);
    case SV_TOKEN_FUNCTION:
        return parse_literal_function(parser, place);
    default:
        parser->cursor = before;
        sv_parser_refuse(parser, _("a value"));
        return new_constant(parser, SV_UNDEFINED, place);
    }
}

static SvExpression *parse_call(SvParser *parser, SvExpression *function)
{
    SvExpression *call = new_expression(parser, SV_EXPRESSION_CALL, sv_expression_place(function));
    call->call.function = function;
    call->call.arguments = sv_parse_arguments(parser);
    if (function->kind != SV_EXPRESSION_VARIABLE)
        return call;
    function->is_quiet = true;
    call->call.callee = sv_parser_new(parser, sizeof(SvCallee));
    call->call.callee->name = function->variable.name;
    if (call->call.arguments.count == 1 && g_str_equal(function->variable.name->name, "is_undef"))
        call->call.arguments.items[0].value->is_quiet = true;
    return call;
}

static SvExpression *parse_postfix(SvParser *parser)
{
    for (SvExpression *expression = parse_primary(parser);; sv_parser_descend(parser)) {
        if (sv_parser_peek(parser) == SV_TOKEN_OPEN_PARENTHESIS) {
            expression = parse_call(parser, expression);
        } else if (sv_parser_accept(parser, SV_TOKEN_OPEN_BRACKET)) {
            expression = new_compound(parser, SV_EXPRESSION_INDEX, expression);
            expression->operands[1] = sv_parse_expression(parser);
            sv_parser_expect(parser, SV_TOKEN_CLOSE_BRACKET);
        } else if (sv_parser_accept(parser, SV_TOKEN_DOT)) {
            SvExpression *member =
                new_expression(parser, SV_EXPRESSION_MEMBER, sv_expression_place(expression));
            member->member.whole = expression;
            member->member.name = sv_parser_expect_name(parser);
            expression = member;
        } else {
            return expression;
        }
    }
}

/* From the loosest to the tightest; what is no operator has 0. */
enum {
    OR_PRECEDENCE = 1,
    AND_PRECEDENCE = 2,
    EQUALITY_PRECEDENCE = 3,
    ORDER_PRECEDENCE = 4,
    BIT_OR_PRECEDENCE = 5,
    BIT_AND_PRECEDENCE = 6,
    SHIFT_PRECEDENCE = 7,
    SUM_PRECEDENCE = 8,
    PRODUCT_PRECEDENCE = 9,
    POWER_PRECEDENCE = 10, /* a sign before a power applies to all of it */
};

static const uint8_t precedences[SV_TOKEN_KIND_COUNT] = {
    [SV_TOKEN_OR] = OR_PRECEDENCE,
    [SV_TOKEN_AND] = AND_PRECEDENCE,
    [SV_TOKEN_EQUAL] = EQUALITY_PRECEDENCE,
    [SV_TOKEN_UNEQUAL] = EQUALITY_PRECEDENCE,
    [SV_TOKEN_LESS] = ORDER_PRECEDENCE,
    [SV_TOKEN_LESS_OR_EQUAL] = ORDER_PRECEDENCE,
    [SV_TOKEN_GREATER] = ORDER_PRECEDENCE,
    [SV_TOKEN_GREATER_OR_EQUAL] = ORDER_PRECEDENCE,
    [SV_TOKEN_BIT_OR] = BIT_OR_PRECEDENCE,
    [SV_TOKEN_BIT_AND] = BIT_AND_PRECEDENCE,
    [SV_TOKEN_SHIFT_LEFT] = SHIFT_PRECEDENCE,
    [SV_TOKEN_SHIFT_RIGHT] = SHIFT_PRECEDENCE,
    [SV_TOKEN_PLUS] = SUM_PRECEDENCE,
    [SV_TOKEN_MINUS] = SUM_PRECEDENCE,
    [SV_TOKEN_TIMES] = PRODUCT_PRECEDENCE,
    [SV_TOKEN_DIVIDE] = PRODUCT_PRECEDENCE,
    [SV_TOKEN_MODULO] = PRODUCT_PRECEDENCE,
    [SV_TOKEN_POWER] = POWER_PRECEDENCE,
};

static SvExpression *parse_operations(SvParser *parser, int least_precedence);

static SvExpression *parse_unary(SvParser *parser)
{
    const SvTokenKind sign = sv_parser_peek(parser);
    if (sign != SV_TOKEN_MINUS && sign != SV_TOKEN_PLUS && sign != SV_TOKEN_NOT && sign != SV_TOKEN_BIT_NOT)
        return parse_postfix(parser);
    const SvPlace place = sv_parser_place(parser);
    sv_parser_next(parser);
    SvExpression *operand = parse_operations(parser, POWER_PRECEDENCE);
    if (sign == SV_TOKEN_PLUS)
        return operand;
    if (sign == SV_TOKEN_MINUS && sv_is_number(sv_expression_constant(operand))) {
        operand->constant = sv_from_number(-sv_as_number(operand->constant));
        return operand;
    }
    parser->unit->is_newer |= sign == SV_TOKEN_BIT_NOT;
    SvExpression *unary = new_expression(parser, SV_EXPRESSION_UNARY, place);
    unary->operation = sign;
    unary->operands[0] = operand;
    return unary;
}

static SvExpression *parse_operations(SvParser *parser, int least_precedence)
{
    const int depth = parser->depth;
    sv_parser_descend(parser);
    SvExpression *left = parse_unary(parser);
    for (int precedence; (precedence = precedences[sv_parser_peek(parser)]) >= least_precedence;) {
        left = new_compound(parser, SV_EXPRESSION_BINARY, left);
        left->operation = sv_parser_next(parser)->kind;
        left->operands[1] = parse_operations(parser, MIN(precedence + 1, POWER_PRECEDENCE));
        parser->unit->is_newer |= precedence >= BIT_OR_PRECEDENCE && precedence <= SHIFT_PRECEDENCE;
        sv_parser_descend(parser);
    }
    parser->depth = depth;
    return left;
}

SvExpression *sv_parse_expression(SvParser *parser)
{
    SvExpression *condition = parse_operations(parser, OR_PRECEDENCE);
    if (!sv_parser_accept(parser, SV_TOKEN_QUESTION))
        return condition;
    sv_parser_descend(parser);
    SvExpression *choice = new_compound(parser, SV_EXPRESSION_CHOICE, condition);
    choice->operands[1] = sv_parse_expression(parser);
    sv_parser_expect(parser, SV_TOKEN_COLON);
    choice->operands[2] = sv_parse_expression(parser);
    parser->depth--;
    return choice;
}
