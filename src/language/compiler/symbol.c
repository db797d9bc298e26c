#include "language/compiler/symbol.h"

static guint hash_symbol(gconstpointer key)
{
    const SvSymbol *symbol = key;
    guint hash = 0;
    for (size_t i = 0; i < symbol->size; i++)
        hash = hash * 33 + (guchar)symbol->name[i];
    return hash;
}

static gboolean symbols_equal(gconstpointer first, gconstpointer second)
{
    const SvSymbol *a = first, *b = second;
    return a->size == b->size && memcmp(a->name, b->name, a->size) == 0;
}

static void free_symbol(gpointer symbol)
{
    g_ref_string_release(((SvSymbol *)symbol)->name);
    g_free(symbol);
}

static SvSymbol *add(SvSymbols *symbols, const char *name, size_t size, SvTokenKind token)
{
    SvSymbol *symbol = g_new(SvSymbol, 1);
    *symbol = (SvSymbol){.name = g_ref_string_new_len(name, (gssize)size),
                         .size = size,
                         .index = symbols->count++,
                         .token = token};
    symbol->is_special = *symbol->name == '$' && !g_str_equal(symbol->name, "$children");
    if (symbol->is_special)
        symbol->special = symbols->special_count++;
    g_hash_table_add(symbols->set, symbol);
    return symbol;
}

SvSymbols sv_symbols_start(void)
{
    static const struct {
        const char *name;
        SvTokenKind token;
    } keywords[] = {
        {"module", SV_TOKEN_MODULE}, {"function", SV_TOKEN_FUNCTION}, {"if", SV_TOKEN_IF},
        {"else", SV_TOKEN_ELSE},     {"for", SV_TOKEN_FOR},           {"let", SV_TOKEN_LET},
        {"assert", SV_TOKEN_ASSERT}, {"echo", SV_TOKEN_ECHO},         {"each", SV_TOKEN_EACH},
        {"true", SV_TOKEN_TRUE},     {"false", SV_TOKEN_FALSE},       {"undef", SV_TOKEN_UNDEF},
    };
    static const char *const specials[SV_SPECIAL_KNOWN_COUNT] = {
        [SV_SPECIAL_FN] = "$fn",   [SV_SPECIAL_FA] = "$fa",
        [SV_SPECIAL_FS] = "$fs",   [SV_SPECIAL_T] = "$t",
        [SV_SPECIAL_VPR] = "$vpr", [SV_SPECIAL_PREVIEW] = "$preview",
        [SV_SPECIAL_VPT] = "$vpt", [SV_SPECIAL_VPD] = "$vpd",
        [SV_SPECIAL_VPF] = "$vpf", [SV_SPECIAL_PARENT_MODULES] = "$parent_modules",
    };
    SvSymbols symbols = {.set = g_hash_table_new_full(hash_symbol, symbols_equal, free_symbol, NULL)};
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
        add(&symbols, keywords[i].name, strlen(keywords[i].name), keywords[i].token);
    for (size_t i = 0; i < G_N_ELEMENTS(specials); i++)
        sv_symbols_get(&symbols, specials[i]);
    return symbols;
}

void sv_symbols_clear(SvSymbols *symbols)
{
    g_hash_table_unref(symbols->set);
}

const SvSymbol *sv_symbols_intern(SvSymbols *symbols, const char *name, size_t size)
{
    const SvSymbol *known =
        g_hash_table_lookup(symbols->set, &(SvSymbol){.name = (char *)name, .size = size});
    return known ? known : add(symbols, name, size, SV_TOKEN_NAME);
}
