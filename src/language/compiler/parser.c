#include "language/compiler/parser.h"

#include "base/error.h"
#include "language/limits.h"

static void stop(SvParser *parser)
{
    static const SvToken end = {.kind = SV_TOKEN_END};
    parser->cursor.token = &end;
    g_array_set_size(parser->suspended, 0);
}

void sv_parser_pass_limit(SvParser *parser, const char *cause, int limit)
{
    parser->unit->is_past_limit |= !parser->unit->error.text;
    sv_unit_fail(parser->unit, sv_parser_place(parser), _("%s; the limit is %d"), cause, limit);
    stop(parser);
}

/* Whether the file is being included already. As in OpenSCAD, the outermost one may include itself once. */
static bool is_open(const SvParser *parser, const SvTokens *file)
{
    for (guint i = 1; i <= parser->suspended->len; i++) {
        const bool present = i == parser->suspended->len;
        const SvCursor *cursor = present ? &parser->cursor : &g_array_index(parser->suspended, SvCursor, i);
        if (g_str_equal(cursor->file->path, file->path))
            return true;
    }
    return false;
}

static void include(SvParser *parser)
{
    SvMention mention = {sv_as_string(parser->cursor.token->constant)->text, sv_parser_place(parser), NULL};
    mention.found = parser->includer->open(parser->includer, mention.name, mention.place.path);
    g_array_append_val(parser->unit->includes, mention);
    if (parser->suspended->len >= SV_MAX_INCLUDE_DEPTH) {
        sv_parser_pass_limit(parser, _("files include one another too deeply"), SV_MAX_INCLUDE_DEPTH);
        return;
    }
    /* Finding a file costs as much as reading some hundred tokens. */
    parser->token_count += 500;
    parser->cursor.token++;
    if (!mention.found || is_open(parser, mention.found)) {
        sv_unit_warn(parser->unit, mention.place, "Can't open include file '%s'.", mention.name);
        return;
    }
    g_array_append_val(parser->suspended, parser->cursor);
    parser->cursor = (SvCursor){(const SvToken *)mention.found->tokens->data, mention.found};
}

/* Moves on until the present token is one for the grammar. */
static void settle(SvParser *parser)
{
    for (;;) {
        const SvToken *token = parser->cursor.token;
        if (token->kind == SV_TOKEN_END) {
            if (parser->suspended->len == 0)
                return;
            parser->cursor = g_array_index(parser->suspended, SvCursor, parser->suspended->len - 1);
            g_array_set_size(parser->suspended, parser->suspended->len - 1);
        } else if (++parser->token_count > SV_MAX_TOKENS) {
            sv_parser_pass_limit(parser, _("the source has too many words"), SV_MAX_TOKENS);
        } else if (token->kind == SV_TOKEN_INCLUDE) {
            include(parser);
        } else if (token->kind == SV_TOKEN_FAULT) {
            sv_unit_fail(parser->unit, sv_parser_place(parser), _("syntax error: %s"), _(token->fault));
            stop(parser);
        } else {
            return;
        }
    }
}

void sv_parser_open(SvParser *parser, const SvTokens *file)
{
    if (sv_parser_peek(parser) != SV_TOKEN_END)
        sv_parser_refuse(parser, NULL);
    if (parser->unit->error.text)
        return;
    parser->cursor = (SvCursor){(const SvToken *)file->tokens->data, file};
    settle(parser);
}

const SvToken *sv_parser_next(SvParser *parser)
{
    const SvToken *token = parser->cursor.token;
    if (token->kind != SV_TOKEN_END) {
        parser->cursor.token++;
        settle(parser);
    }
    return token;
}

static char *describe(const SvToken *token)
{
    switch (token->kind) {
    case SV_TOKEN_END:
        return g_strdup(_("the end"));
    case SV_TOKEN_CONSTANT:
    case SV_TOKEN_INPUT:
        return g_strdup(_("a constant"));
    case SV_TOKEN_USE:
        return g_strdup("“use”");
    default:
        return g_strdup_printf("“%s”", sv_token_spelling(token->kind) ? sv_token_spelling(token->kind)
                                                                      : token->symbol->name);
    }
}

void sv_parser_refuse(SvParser *parser, const char *expected)
{
    if (!parser->unit->error.text) {
        g_autofree char *found = describe(parser->cursor.token);
        if (expected)
            sv_unit_fail(parser->unit, sv_parser_place(parser), _("syntax error: expected %s before %s"),
                         expected, found);
        else
            sv_unit_fail(parser->unit, sv_parser_place(parser), _("syntax error: %s is out of place"), found);
    }
    stop(parser);
}

void sv_parser_expect(SvParser *parser, SvTokenKind mark)
{
    if (sv_parser_accept(parser, mark))
        return;
    g_autofree char *expected = describe(&(SvToken){.kind = mark});
    sv_parser_refuse(parser, expected);
}

const SvSymbol *sv_parser_expect_name(SvParser *parser)
{
    if (sv_parser_peek(parser) == SV_TOKEN_NAME)
        return sv_parser_next(parser)->symbol;
    sv_parser_refuse(parser, _("a name"));
    return sv_symbols_get(parser->symbols, "");
}

void sv_parser_descend(SvParser *parser)
{
    if (++parser->depth > SV_MAX_SYNTAX_DEPTH)
        sv_parser_pass_limit(parser, _("the source is nested too deeply"), SV_MAX_SYNTAX_DEPTH);
}

gpointer sv_parser_new(SvParser *parser, size_t size)
{
    return memset(sv_memory_take(&parser->unit->memory, size), 0, size);
}

gpointer sv_parser_take(SvParser *parser, GPtrArray *pointers, guint first)
{
    if (pointers->len == first)
        return NULL;
    gpointer taken = sv_memory_copy(&parser->unit->memory, pointers->pdata + first,
                                    (pointers->len - first) * sizeof(gpointer));
    g_ptr_array_set_size(pointers, (int)first);
    return taken;
}

void sv_parse_unit(SvUnit *unit, SvUnitRole role, SvSymbols *symbols, SvIncluder *includer)
{
    g_autoptr(GArray) suspended = g_array_new(false, false, sizeof(SvCursor));
    g_autoptr(GArray) bindings = g_array_new(false, false, sizeof(SvBinding));
    g_autoptr(GArray) first_assignments = g_array_new(false, true, sizeof(guint));
    g_autoptr(GPtrArray) items = g_ptr_array_new(), statements = g_ptr_array_new(),
                         definitions = g_ptr_array_new();
    SvParser parser = {.unit = unit,
                       .role = role,
                       .symbols = symbols,
                       .includer = includer,
                       .cursor.file = unit->file,
                       .suspended = suspended,
                       .bindings = bindings,
                       .items = items,
                       .statements = statements,
                       .definitions = definitions,
                       .first_assignments = first_assignments};
    stop(&parser);
    sv_parse_file(&parser);
    if (sv_parser_peek(&parser) != SV_TOKEN_END)
        sv_parser_refuse(&parser, NULL);
}
