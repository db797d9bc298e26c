#include "language/compiler/lexer.h"

#include "base/error.h"
#include "language/limits.h"

typedef struct {
    const char *at;
    uint32_t line;
    SvSymbols *symbols;
    SvMemory *memory;
    GString *string;    /* scratch */
    uint8_t marks[256]; /* SvTokenKind: those of one character */
} Lexer;

static const char spellings[SV_TOKEN_KIND_COUNT][3] = {
    [SV_TOKEN_OPEN_PARENTHESIS] = "(",
    [SV_TOKEN_CLOSE_PARENTHESIS] = ")",
    [SV_TOKEN_OPEN_BRACKET] = "[",
    [SV_TOKEN_CLOSE_BRACKET] = "]",
    [SV_TOKEN_OPEN_BRACE] = "{",
    [SV_TOKEN_CLOSE_BRACE] = "}",
    [SV_TOKEN_COMMA] = ",",
    [SV_TOKEN_SEMICOLON] = ";",
    [SV_TOKEN_COLON] = ":",
    [SV_TOKEN_DOT] = ".",
    [SV_TOKEN_QUESTION] = "?",
    [SV_TOKEN_HASH] = "#",
    [SV_TOKEN_ASSIGN] = "=",
    [SV_TOKEN_OR] = "||",
    [SV_TOKEN_AND] = "&&",
    [SV_TOKEN_EQUAL] = "==",
    [SV_TOKEN_UNEQUAL] = "!=",
    [SV_TOKEN_LESS] = "<",
    [SV_TOKEN_LESS_OR_EQUAL] = "<=",
    [SV_TOKEN_GREATER] = ">",
    [SV_TOKEN_GREATER_OR_EQUAL] = ">=",
    [SV_TOKEN_BIT_OR] = "|",
    [SV_TOKEN_BIT_AND] = "&",
    [SV_TOKEN_SHIFT_LEFT] = "<<",
    [SV_TOKEN_SHIFT_RIGHT] = ">>",
    [SV_TOKEN_PLUS] = "+",
    [SV_TOKEN_MINUS] = "-",
    [SV_TOKEN_TIMES] = "*",
    [SV_TOKEN_DIVIDE] = "/",
    [SV_TOKEN_MODULO] = "%",
    [SV_TOKEN_POWER] = "^",
    [SV_TOKEN_NOT] = "!",
    [SV_TOKEN_BIT_NOT] = "~",
};

const char *sv_token_spelling(SvTokenKind kind)
{
    return *spellings[kind] ? spellings[kind] : NULL;
}

static SvToken fault(const char *cause)
{
    return (SvToken){.kind = SV_TOKEN_FAULT, .fault = cause};
}

const char *sv_append_character(GString *utf8, const char *text)
{
    if ((guchar)*text < 0x80) {
        g_string_append_c(utf8, *text);
        return text + 1;
    }
    const gunichar character = g_utf8_get_char_validated(text, -1);
    if (g_unichar_validate(character)) {
        g_string_append_unichar(utf8, character);
        return g_utf8_next_char(text);
    }
    g_autofree char *converted =
        (guchar)*text < 0xA0 ? g_convert(text, 1, "UTF-8", "CP1252", NULL, NULL, NULL) : NULL;
    g_string_append_unichar(utf8, converted ? g_utf8_get_char(converted) : (guchar)*text);
    return text + 1;
}

static void advance_to(Lexer *lexer, const char *end)
{
    for (const char *at = lexer->at; (at = memchr(at, '\n', end - at)); at++)
        lexer->line++;
    lexer->at = end;
}

/* The bytes of a no-break space, in UTF-8 or Latin-1, or of a byte-order mark. Pasted text brings them. */
static size_t wide_space_size(const char *text)
{
    return *text == '\xA0'                         ? 1
           : strncmp(text, "\xC2\xA0", 2) == 0     ? 2
           : strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3
                                                   : 0;
}

/* Stops at a comment that does not end. */
static void skip_space(Lexer *lexer)
{
    for (;;) {
        const char *at = lexer->at, *end;
        for (; g_ascii_isspace(*at); at++)
            lexer->line += *at == '\n';
        lexer->at = at;
        if (at[0] == '/' && at[1] == '/')
            lexer->at += strcspn(at, "\n");
        else if (at[0] == '/' && at[1] == '*' && (end = strstr(at + 2, "*/")))
            advance_to(lexer, end + 2);
        else if ((guchar)*at >= 0x80 && wide_space_size(at) > 0)
            lexer->at += wide_space_size(at);
        else
            return;
    }
}

static SvToken string_token(Lexer *lexer, SvTokenKind kind, const char *text, size_t size)
{
    return (SvToken){.kind = kind, .constant = sv_value_freeze(sv_string_new(lexer->memory, text, size))};
}

/* \x41, \u00e9 or \U01f600, with `at` on the letter. Returns what follows, or `at` when it is none of them.
 */
static const char *read_code_point(const char *at, GString *string)
{
    const int digits = *at == 'x' ? 2 : *at == 'u' ? 4 : *at == 'U' ? 6 : 0;
    gunichar character = 0;
    for (int i = 1; i <= digits; i++) {
        if (!g_ascii_isxdigit(at[i]))
            return at;
        character = 16 * character + g_ascii_xdigit_value(at[i]);
    }
    if (digits == 0 || (*at == 'x' && character > 0x7F))
        return at;
    g_string_append_unichar(string, character != 0 && g_unichar_validate(character) ? character : ' ');
    return at + 1 + digits;
}

/* `at` follows the backslash. An unknown escape is its character alone. */
static const char *read_escape(const char *at, GString *string)
{
    static const char letters[] = "ntr\\\"", meanings[] = "\n\t\r\\\"";
    const char *letter = *at ? strchr(letters, *at) : NULL;
    if (!letter)
        return read_code_point(at, string);
    g_string_append_c(string, meanings[letter - letters]);
    return at + 1;
}

static SvToken read_string(Lexer *lexer)
{
    GString *string = g_string_truncate(lexer->string, 0);
    const char *at = lexer->at + 1;
    while (*at != '"') {
        if (!*at)
            return fault(N_("the string does not end"));
        if (*at == '\n')
            at++;
        else
            at = *at == '\\' ? read_escape(at + 1, string) : sv_append_character(string, at);
    }
    advance_to(lexer, at + 1);
    return string_token(lexer, SV_TOKEN_CONSTANT, string->str, string->len);
}

static const char *skip_digits(const char *at)
{
    while (g_ascii_isdigit(*at))
        at++;
    return at;
}

/* Returns `start` when no number begins there. */
static const char *number_end(const char *start)
{
    const char *at = skip_digits(start);
    if (at == start + 1 && *start == '0' && *at == 'x' && g_ascii_isxdigit(at[1]))
        return at + 1 + strspn(at + 1, "0123456789abcdefABCDEF");
    if (*at == '.' && (at > start || g_ascii_isdigit(at[1])))
        at = skip_digits(at + 1);
    if (at > start && (*at == 'e' || *at == 'E')) {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        if (g_ascii_isdigit(*exponent))
            at = skip_digits(exponent);
    }
    return at;
}

static SvToken read_number(Lexer *lexer, const char *end)
{
    enum {
        EXACT_DIGITS = 15
    };
    double number = 0;
    if (end - lexer->at <= EXACT_DIGITS && skip_digits(lexer->at) == end) {
        for (const char *at = lexer->at; at < end; at++)
            number = 10 * number + (*at - '0');
    } else {
        g_string_append_len(g_string_truncate(lexer->string, 0), lexer->at, end - lexer->at);
        number = g_ascii_strtod(lexer->string->str, NULL);
    }
    lexer->at = end;
    return (SvToken){.kind = SV_TOKEN_CONSTANT, .constant = sv_from_number(number)};
}

static const char *name_end(const char *at)
{
    for (at += *at == '$'; g_ascii_isalnum(*at) || *at == '_';)
        at++;
    return at;
}

const char *sv_word_end(const char *text)
{
    const char *at = text + 1;
    if (*text != '"')
        return MAX(at, MAX(number_end(text), name_end(text)));
    while (*at && *at != '"')
        at += *at == '\\' && at[1] ? 2 : 1;
    return at + (*at == '"');
}

static SvToken read_name(Lexer *lexer, const char *end)
{
    const SvSymbol *symbol = sv_symbols_intern(lexer->symbols, lexer->at, end - lexer->at);
    lexer->at = end;
    while (g_ascii_isspace(*end))
        end++;
    const bool includes = *end == '<' && g_str_equal(symbol->name, "include");
    if (!includes && !(*end == '<' && g_str_equal(symbol->name, "use")))
        return (SvToken){.kind = symbol->token, .symbol = symbol};

    const char *close = strchr(end, '>');
    if (!close)
        return fault(N_("the file's name does not end with “>”"));
    advance_to(lexer, close + 1);
    /* Of a name on several lines, the last counts. */
    GString *string = g_string_truncate(lexer->string, 0);
    for (const char *at = end + 1; at < close;) {
        if (at[-1] == '\n' && *at != '\n')
            g_string_truncate(string, 0);
        at = *at == '\n' ? at + 1 : sv_append_character(string, at);
    }
    return string_token(lexer, includes ? SV_TOKEN_INCLUDE : SV_TOKEN_USE, string->str, string->len);
}

static SvToken read_mark(Lexer *lexer)
{
    const char *at = lexer->at;
    if (at[0] == '/' && at[1] == '*')
        return fault(N_("the comment does not end"));
    SvTokenKind found = lexer->marks[(guchar)*at];
    for (int kind = 0; (at[1] == '=' || at[1] == at[0]) && kind < SV_TOKEN_KIND_COUNT; kind++)
        if (spellings[kind][0] == at[0] && spellings[kind][1] == at[1])
            found = kind;
    if (found == SV_TOKEN_FAULT)
        return fault(N_("this character has no meaning here"));
    lexer->at += spellings[found][1] ? 2 : 1;
    return (SvToken){.kind = found};
}

static SvToken read_token(Lexer *lexer)
{
    if (!*lexer->at)
        return (SvToken){.kind = SV_TOKEN_END};
    if (*lexer->at == '"')
        return read_string(lexer);
    /* A name may begin with digits, so the longer reading counts. */
    const char *number = number_end(lexer->at), *name = name_end(lexer->at);
    if (name > number)
        return read_name(lexer, name);
    return number > lexer->at ? read_number(lexer, number) : read_mark(lexer);
}

SvTokens *sv_tokens_new(const char *text, const char *path, SvSymbols *symbols)
{
    SvTokens *tokens = g_atomic_rc_box_new0(SvTokens);
    tokens->path = path ? g_ref_string_new(path) : NULL;
    tokens->tokens = g_array_new(false, false, sizeof(SvToken));
    g_autoptr(GString) string = g_string_new(NULL);
    Lexer lexer = {.at = text, .line = 1, .symbols = symbols, .memory = &tokens->memory, .string = string};
    memset(lexer.marks, SV_TOKEN_FAULT, sizeof lexer.marks);
    for (int kind = 0; kind < SV_TOKEN_KIND_COUNT; kind++)
        if (spellings[kind][0] && !spellings[kind][1])
            lexer.marks[(guchar)spellings[kind][0]] = kind;
    for (SvToken token = {.kind = SV_TOKEN_NAME};
         token.kind != SV_TOKEN_END && token.kind != SV_TOKEN_FAULT;) {
        const uint32_t last_line = lexer.line;
        skip_space(&lexer);
        const uint32_t line = *lexer.at ? lexer.line : last_line;
        token =
            tokens->tokens->len < SV_MAX_TOKENS ? read_token(&lexer) : fault(N_("the source is too long"));
        token.line = line;
        g_array_append_val(tokens->tokens, token);
    }
    return tokens;
}

SvTokens *sv_tokens_ref(SvTokens *tokens)
{
    return g_atomic_rc_box_acquire(tokens);
}

static void clear_tokens(SvTokens *tokens)
{
    g_clear_pointer(&tokens->path, g_ref_string_release);
    g_array_unref(tokens->tokens);
    sv_memory_clear(&tokens->memory);
}

void sv_tokens_unref(SvTokens *tokens)
{
    g_atomic_rc_box_release_full(tokens, (GDestroyNotify)clear_tokens);
}
