/* The words of the language. */
#pragma once

#include "language/value.h"

typedef struct SvSymbol SvSymbol;

typedef enum {
    SV_TOKEN_END,
    SV_TOKEN_FAULT, /* the text cannot be read on from here */
    SV_TOKEN_NAME,
    SV_TOKEN_CONSTANT, /* a number or a string */
    SV_TOKEN_INPUT,    /* stands for a constant of a definition, which each run supplies */
    SV_TOKEN_INCLUDE,
    SV_TOKEN_USE,

    SV_TOKEN_MODULE,
    SV_TOKEN_FUNCTION,
    SV_TOKEN_IF,
    SV_TOKEN_ELSE,
    SV_TOKEN_FOR,
    SV_TOKEN_LET,
    SV_TOKEN_ASSERT,
    SV_TOKEN_ECHO,
    SV_TOKEN_EACH,
    SV_TOKEN_TRUE,
    SV_TOKEN_FALSE,
    SV_TOKEN_UNDEF,

    SV_TOKEN_OPEN_PARENTHESIS,
    SV_TOKEN_CLOSE_PARENTHESIS,
    SV_TOKEN_OPEN_BRACKET,
    SV_TOKEN_CLOSE_BRACKET,
    SV_TOKEN_OPEN_BRACE,
    SV_TOKEN_CLOSE_BRACE,
    SV_TOKEN_COMMA,
    SV_TOKEN_SEMICOLON,
    SV_TOKEN_COLON,
    SV_TOKEN_DOT,
    SV_TOKEN_QUESTION,
    SV_TOKEN_HASH,
    SV_TOKEN_ASSIGN,

    SV_TOKEN_OR,
    SV_TOKEN_AND,
    SV_TOKEN_EQUAL,
    SV_TOKEN_UNEQUAL,
    SV_TOKEN_LESS,
    SV_TOKEN_LESS_OR_EQUAL,
    SV_TOKEN_GREATER,
    SV_TOKEN_GREATER_OR_EQUAL,
    SV_TOKEN_BIT_OR,
    SV_TOKEN_BIT_AND,
    SV_TOKEN_SHIFT_LEFT,
    SV_TOKEN_SHIFT_RIGHT,
    SV_TOKEN_PLUS,
    SV_TOKEN_MINUS,
    SV_TOKEN_TIMES,
    SV_TOKEN_DIVIDE,
    SV_TOKEN_MODULO,
    SV_TOKEN_POWER,
    SV_TOKEN_NOT,
    SV_TOKEN_BIT_NOT,
    SV_TOKEN_KIND_COUNT,
} SvTokenKind;

typedef struct {
    SvTokenKind kind;
    uint32_t line;
    union {
        const SvSymbol *symbol; /* of a name or keyword */
        SvValue constant;       /* also the file's name, for `include` and `use` */
        size_t input;           /* its index among the run's inputs */
        const char *fault;      /* static */
    };
} SvToken;

/* How a mark or an operator is written; NULL for other kinds. */
const char *sv_token_spelling(SvTokenKind kind);
