/* A recursive-descent parser, in three files:
 *
 *   parser.c             the stream of tokens, through which included files pass as if they stood in place
 *   parse-expression.c   expressions, by precedence climbing
 *   parse-statement.c    statements and blocks
 *
 * After an error the stream seems to be at its end, so every loop stops, and the tree is of no use. */
#pragma once

#include "language/compiler/unit.h"

void sv_parse_unit(SvUnit *unit, SvUnitRole role, SvSymbols *symbols, SvIncluder *includer);

/* The rest is for those three files. */

typedef struct {
    const SvToken *token;
    const SvTokens *file;
} SvCursor;

typedef struct {
    SvUnit *unit;
    SvUnitRole role;
    SvSymbols *symbols;
    SvIncluder *includer;
    SvCursor cursor;
    GArray *suspended; /* SvCursor: in the files that include the present one */
    size_t token_count;
    int depth;
    size_t literal_count; /* of the function literals so far; a scope is captured if this grows within it */

    /* What the lists that are still open have gathered. Each takes its own from the end when it closes. */
    GArray *bindings;
    GArray *assignments;
    GPtrArray *items, *statements, *definitions;
    GArray *first_assignments; /* guint, by a symbol's index: scratch for closing a block */
} SvParser;

static inline SvTokenKind sv_parser_peek(const SvParser *parser)
{
    return parser->cursor.token->kind;
}

static inline SvPlace sv_parser_place(const SvParser *parser)
{
    return (SvPlace){parser->cursor.file->path, parser->cursor.token->line};
}

/* Moves past the present token, and returns it. */
const SvToken *sv_parser_next(SvParser *parser);

static inline bool sv_parser_accept(SvParser *parser, SvTokenKind kind)
{
    return sv_parser_peek(parser) == kind && sv_parser_next(parser);
}

void sv_parser_expect(SvParser *parser, SvTokenKind mark);
const SvSymbol *sv_parser_expect_name(SvParser *parser);

/* A syntax error at the present token. `expected` is translated, and may be NULL. */
void sv_parser_refuse(SvParser *parser, const char *expected);
void sv_parser_pass_limit(SvParser *parser, const char *cause, int limit);

/* Goes one level deeper, or fails. The caller restores `depth`. */
void sv_parser_descend(SvParser *parser);

/* A zeroed block of the unit's memory. */
gpointer sv_parser_new(SvParser *parser, size_t size);

/* Moves the pointers from `first` on into the unit's memory. */
gpointer sv_parser_take(SvParser *parser, GPtrArray *pointers, guint first);

SvExpression *sv_parse_expression(SvParser *parser);

/* Both read from the opening parenthesis to the closing one. */
SvBindings sv_parse_arguments(SvParser *parser);
SvBindings sv_parse_parameters(SvParser *parser);

/* Reads statements into the unit's body, up to the end of the stream. */
void sv_parse_file(SvParser *parser);

/* Starts on another text, which the present one has to have ended before. */
void sv_parser_open(SvParser *parser, const SvTokens *file);
