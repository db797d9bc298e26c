/* Names, each kept once, so that they are compared by address and can index arrays. */
#pragma once

#include "language/compiler/token.h"

/* The special variables that the language itself knows. */
typedef enum {
    SV_SPECIAL_FN,
    SV_SPECIAL_FA,
    SV_SPECIAL_FS,
    SV_SPECIAL_T,
    SV_SPECIAL_PREVIEW,
    SV_SPECIAL_VPR,
    SV_SPECIAL_VPT,
    SV_SPECIAL_VPD,
    SV_SPECIAL_VPF,
    SV_SPECIAL_PARENT_MODULES,
    SV_SPECIAL_KNOWN_COUNT,
} SvSpecial;

/* It never changes, so a run needs no lock to read it. */
struct SvSymbol {
    char *name; /* a GRefString */
    size_t size;
    uint32_t index;   /* among all symbols */
    uint32_t special; /* among the special variables, when it is one; an SvSpecial for the known ones */
    bool is_special;  /* it begins with $, and is not $children, whose scope is lexical */
    SvTokenKind token;
};

static inline bool sv_symbol_is_known_special(const SvSymbol *symbol)
{
    return symbol->is_special && symbol->special < SV_SPECIAL_KNOWN_COUNT;
}

typedef struct {
    GHashTable *set;
    uint32_t count, special_count;
} SvSymbols;

SvSymbols sv_symbols_start(void);
void sv_symbols_clear(SvSymbols *symbols);

const SvSymbol *sv_symbols_intern(SvSymbols *symbols, const char *name, size_t size);

static inline const SvSymbol *sv_symbols_get(SvSymbols *symbols, const char *name)
{
    return sv_symbols_intern(symbols, name, strlen(name));
}
