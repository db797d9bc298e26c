#include "language/compiler/parser.h"

#include "base/error.h"

typedef struct {
    SvBinding binding;
    SvPlace place;
} Assignment;

/* Where the parser's lists stood when a block began. */
typedef struct {
    guint assignments, statements, definitions;
    size_t literals;
} OpenBlock;

static OpenBlock open_block(const SvParser *parser)
{
    return (OpenBlock){parser->assignments->len, parser->statements->len, parser->definitions->len,
                       parser->literal_count};
}

/* Overwriting what an included file assigns is how a library is configured, and a definition is meant to
 * overwrite. Other cases are probably slips. */
static void warn_of_overwriting(SvParser *parser, const SvSymbol *name, SvPlace old, SvPlace new)
{
    if (!old.path || !new.path)
        return;
    const bool in_model = parser->role == SV_UNIT_MODEL && old.path == parser->unit->file->path;
    if (in_model && old.path == new.path) {
        sv_unit_warn(parser->unit, new, "%s was assigned on line %u but was overwritten", name->name,
                     old.line);
    } else if (in_model || (old.path == new.path &&old.line != new.line)) {
        g_autofree char *file = g_path_get_basename(old.path);
        sv_unit_warn(parser->unit, new, "%s was assigned on line %u of \"%s\" but was overwritten",
                     name->name, old.line, file);
    }
}

static SvBindings merge_assignments(SvParser *parser, guint first)
{
    if (parser->assignments->len == first)
        return (SvBindings){0};
    g_array_set_size(parser->first_assignments, parser->symbols->count);
    Assignment *all = &g_array_index(parser->assignments, Assignment, first);
    guint count = 0;
    for (guint i = 0; i < parser->assignments->len - first; i++) {
        const SvSymbol *name = all[i].binding.name;
        guint *position = &g_array_index(parser->first_assignments, guint, name->index);
        if (*position < count && all[*position].binding.name == name)
            warn_of_overwriting(parser, name, all[*position].place, all[i].place);
        else
            *position = count++;
        all[*position] = all[i];
    }
    SvBinding *items = sv_parser_new(parser, count * sizeof *items);
    for (guint i = 0; i < count; i++)
        items[i] = all[i].binding;
    g_array_set_size(parser->assignments, first);
    return (SvBindings){.items = items, .count = count};
}

static SvBlock close_block(SvParser *parser, OpenBlock open)
{
    SvBlock block = {.assignments = merge_assignments(parser, open.assignments),
                     .statement_count = parser->statements->len - open.statements,
                     .definition_count = parser->definitions->len - open.definitions};
    block.variables.is_captured = block.assignments.count > 0 && parser->literal_count > open.literals;
    block.statements = sv_parser_take(parser, parser->statements, open.statements);
    block.definitions = sv_parser_take(parser, parser->definitions, open.definitions);
    return block;
}

/* What may stand at a place. */
typedef enum {
    ANY_STATEMENT,
    NO_DEFINITION, /* among children in braces */
    NO_ASSIGNMENT, /* as the one child; no definition either */
} Allowed;

static void parse_statement(SvParser *parser, Allowed allowed);

static SvBlock parse_block(SvParser *parser, Allowed allowed)
{
    const OpenBlock open = open_block(parser);
    parse_statement(parser, allowed);
    return close_block(parser, open);
}

static SvStatementKind kind_named(const SvSymbol *name)
{
    switch (name->token) {
    case SV_TOKEN_IF:
        return SV_STATEMENT_IF;
    case SV_TOKEN_FOR:
        return SV_STATEMENT_FOR;
    case SV_TOKEN_LET:
        return SV_STATEMENT_LET;
    case SV_TOKEN_ECHO:
        return SV_STATEMENT_ECHO;
    case SV_TOKEN_ASSERT:
        return SV_STATEMENT_ASSERT;
    default:
        return g_str_equal(name->name, "intersection_for") ? SV_STATEMENT_INTERSECTION_FOR
               : g_str_equal(name->name, "assign")         ? SV_STATEMENT_ASSIGN
                                                           : SV_STATEMENT_CALL;
    }
}

/* Makes the arguments of a loop or a `let` its variables. */
static void make_headings(SvParser *parser, SvStatement *statement, bool is_captured)
{
    const SvBindings all = statement->arguments;
    const bool loops =
        statement->kind == SV_STATEMENT_FOR || statement->kind == SV_STATEMENT_INTERSECTION_FOR;
    if (all.count == 0 ||
        (!loops && statement->kind != SV_STATEMENT_LET && statement->kind != SV_STATEMENT_ASSIGN))
        return;
    statement->arguments = (SvBindings){0};
    statement->heading_count = loops ? all.count : 1;
    statement->headings = sv_parser_new(parser, statement->heading_count * sizeof(SvHeading));
    for (uint32_t i = 0; i < statement->heading_count; i++)
        statement->headings[i] = (SvHeading){loops ? (SvBindings){.items = all.items + i, .count = 1} : all,
                                             {.is_captured = is_captured}};
}

/* From after the name. */
static SvStatement *parse_instance(SvParser *parser, const SvSymbol *name, SvPlace place)
{
    const size_t literals = parser->literal_count;
    const int depth = parser->depth;
    SvStatement *statement = sv_parser_new(parser, sizeof *statement);
    *statement = (SvStatement){.kind = kind_named(name), .place = place, .callee.name = name};
    statement->arguments = sv_parse_arguments(parser);
    if (statement->kind == SV_STATEMENT_IF &&
        (statement->arguments.count != 1 || statement->arguments.items[0].name)) {
        sv_unit_fail(parser->unit, place, _("syntax error: %s"), _("“if” needs one condition"));
        sv_parser_refuse(parser, NULL);
    }
    if (statement->kind == SV_STATEMENT_FOR || statement->kind == SV_STATEMENT_INTERSECTION_FOR)
        parser->depth += (int)statement->arguments.count;
    statement->children = parse_block(parser, NO_ASSIGNMENT);
    if (statement->kind == SV_STATEMENT_IF && sv_parser_accept(parser, SV_TOKEN_ELSE)) {
        statement->otherwise = sv_parser_new(parser, sizeof(SvBlock));
        *statement->otherwise = parse_block(parser, NO_ASSIGNMENT);
    }
    const bool is_captured = parser->literal_count > literals;
    if (statement->kind == SV_STATEMENT_CALL)
        statement->children.variables.is_captured = is_captured && statement->children.assignments.count > 0;
    make_headings(parser, statement, is_captured);
    parser->depth = depth;
    return statement;
}

static bool names_module(SvTokenKind kind)
{
    return kind == SV_TOKEN_NAME || kind == SV_TOKEN_IF || kind == SV_TOKEN_FOR || kind == SV_TOKEN_LET ||
           kind == SV_TOKEN_ECHO || kind == SV_TOKEN_ASSERT || kind == SV_TOKEN_EACH;
}

static void parse_instance_or_assignment(SvParser *parser, Allowed allowed)
{
    SvModifiers modifiers = {0};
    bool disabled = false;
    for (;; allowed = NO_ASSIGNMENT) {
        if (sv_parser_accept(parser, SV_TOKEN_MODULO))
            modifiers.ghost = true;
        else if (sv_parser_accept(parser, SV_TOKEN_HASH))
            modifiers.highlight = true;
        else if (sv_parser_accept(parser, SV_TOKEN_NOT))
            modifiers.root = true;
        else if (sv_parser_accept(parser, SV_TOKEN_TIMES))
            disabled = true;
        else
            break;
    }
    if (!names_module(sv_parser_peek(parser))) {
        sv_parser_refuse(parser, _("a statement"));
        return;
    }
    const SvPlace place = sv_parser_place(parser);
    const SvSymbol *name = sv_parser_next(parser)->symbol;
    if (allowed != NO_ASSIGNMENT && name->token == SV_TOKEN_NAME &&
        sv_parser_accept(parser, SV_TOKEN_ASSIGN)) {
        const Assignment assignment = {{.name = name, .value = sv_parse_expression(parser)}, place};
        g_array_append_val(parser->assignments, assignment);
        sv_parser_expect(parser, SV_TOKEN_SEMICOLON);
        return;
    }
    SvStatement *statement = parse_instance(parser, name, place);
    statement->modifiers = modifiers;
    if (!disabled)
        g_ptr_array_add(parser->statements, statement);
}

static void parse_definition(SvParser *parser, SvNamespace space)
{
    SvDefinition *definition = sv_parser_new(parser, sizeof *definition);
    definition->space = space;
    definition->name = sv_parser_expect_name(parser);
    definition->parameters = sv_parse_parameters(parser);
    if (space == SV_NAMESPACE_MODULES) {
        definition->body = parse_block(parser, ANY_STATEMENT);
    } else {
        sv_parser_expect(parser, SV_TOKEN_ASSIGN);
        definition->result = sv_parse_expression(parser);
        sv_parser_expect(parser, SV_TOKEN_SEMICOLON);
    }
    g_ptr_array_add(parser->definitions, definition);
}

static void parse_statements(SvParser *parser, Allowed allowed)
{
    while (sv_parser_peek(parser) != SV_TOKEN_END && sv_parser_peek(parser) != SV_TOKEN_CLOSE_BRACE)
        parse_statement(parser, allowed);
}

/* Adds to the innermost open block. Braces alone make no block. */
static void parse_statement(SvParser *parser, Allowed allowed)
{
    sv_parser_descend(parser);
    if (sv_parser_accept(parser, SV_TOKEN_OPEN_BRACE)) {
        parse_statements(parser, allowed == ANY_STATEMENT ? ANY_STATEMENT : NO_DEFINITION);
        sv_parser_expect(parser, SV_TOKEN_CLOSE_BRACE);
    } else if (allowed == ANY_STATEMENT && sv_parser_accept(parser, SV_TOKEN_MODULE)) {
        parse_definition(parser, SV_NAMESPACE_MODULES);
    } else if (allowed == ANY_STATEMENT && sv_parser_accept(parser, SV_TOKEN_FUNCTION)) {
        parse_definition(parser, SV_NAMESPACE_FUNCTIONS);
    } else if (sv_parser_peek(parser) == SV_TOKEN_USE) {
        const SvMention use = {sv_as_string(parser->cursor.token->constant)->text, sv_parser_place(parser),
                               NULL};
        g_array_append_val(parser->unit->uses, use);
        sv_parser_next(parser);
    } else if (!sv_parser_accept(parser, SV_TOKEN_SEMICOLON)) {
        parse_instance_or_assignment(parser, allowed);
    }
    parser->depth--;
}

void sv_parse_file(SvParser *parser)
{
    g_autoptr(GArray) assignments = g_array_new(false, false, sizeof(Assignment));
    parser->assignments = assignments;
    const OpenBlock open = open_block(parser);
    SvUnit *unit = parser->unit;
    sv_parser_open(parser, unit->file);
    if (parser->role == SV_UNIT_EXPRESSION)
        unit->expression = sv_parse_expression(parser);
    else
        parse_statements(parser, ANY_STATEMENT);
    if (unit->definitions) {
        sv_parser_open(parser, unit->definitions);
        parse_statements(parser, ANY_STATEMENT);
    }
    unit->body = close_block(parser, open);
}
