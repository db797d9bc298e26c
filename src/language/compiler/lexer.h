/* Cuts a source's text into tokens. */
#pragma once

#include "language/compiler/symbol.h"

/* The tokens of one text. They never change, and are counted by reference. */
typedef struct {
    char *path;      /* a GRefString; NULL when the text is no file's */
    GArray *tokens;  /* SvToken, ending in SV_TOKEN_END or SV_TOKEN_FAULT */
    SvMemory memory; /* of their strings */
} SvTokens;

/* Lines end in "\n". Bytes that are not UTF-8 are read as Windows-1252, which includes Latin-1. */
SvTokens *sv_tokens_new(const char *text, const char *path, SvSymbols *symbols);
SvTokens *sv_tokens_ref(SvTokens *tokens);
void sv_tokens_unref(SvTokens *tokens);

/* The end of the string, number or name that begins at `text`; for anything else, the next byte. */
const char *sv_word_end(const char *text);

/* Appends the character at `text` as UTF-8, by that rule, and returns what follows it. */
const char *sv_append_character(GString *utf8, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTokens, sv_tokens_unref)
