#include "language/expression-text.h"

#include "language/compiler/lexer.h"
#include "language/spelling.h"

#include <math.h>

/* How loosely the outermost operator of a text holds its operands. */
typedef enum {
    TERM = 1 << 0, /* it has none */
    PRODUCT = 1 << 1,
    SUM = 1 << 2,
    LOOSER = 1 << 3,
} Binding;

static const char *skip_space(const char *at)
{
    while (g_ascii_isspace(*at))
        at++;
    return at;
}

static bool begins_word(const char *at, const char *word)
{
    return g_str_has_prefix(at, word) && sv_word_end(at) == at + strlen(word);
}

/* The next word, where all that is in brackets counts as one. */
static const char *next_outer(const char *at)
{
    int depth = 0;
    do {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        at = sv_word_end(at);
    } while (*at && depth > 0);
    return skip_space(at);
}

bool sv_is_variable_name(const char *text)
{
    if (!(g_ascii_isalpha(*text) || *text == '_') || *sv_word_end(text))
        return false;
    SvSymbols symbols = sv_symbols_start();
    const bool is_keyword = sv_symbols_get(&symbols, text)->token != SV_TOKEN_NAME;
    sv_symbols_clear(&symbols);
    return !is_keyword && !g_strv_contains((const char *const[]){"PI", "include", "use", NULL}, text);
}

bool sv_expression_has_comment(const char *text)
{
    for (const char *at = text; *at; at = sv_word_end(at))
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*'))
            return true;
    return false;
}

bool sv_expression_is_number(const char *text, double *number)
{
    const char *start = skip_space(text), *digits = start + (*start == '-');
    char *end;
    *number = g_ascii_strtod(start, &end);
    return (g_ascii_isdigit(*digits) || *digits == '.') && isfinite(*number) && !*skip_space(end);
}

/* The first mention from `at` on, or NULL. A name after a dot is a member, and one before "(" a function. */
static const char *find_mention(const char *at, const char *name)
{
    for (const char *before = ""; *(at = skip_space(at)); before = at, at = sv_word_end(at)) {
        const char *end = sv_word_end(at);
        if ((size_t)(end - at) == strlen(name) && g_str_has_prefix(at, name) && *before != '.' &&
            *skip_space(end) != '(')
            return at;
    }
    return NULL;
}

bool sv_expression_mentions(const char *text, const char *name)
{
    return find_mention(text, name) != NULL;
}

char *sv_expression_replace(const char *text, const char *name, const char *replacement)
{
    GString *result = g_string_new(NULL);
    for (const char *mention; (mention = find_mention(text, name)); text = mention + strlen(name))
        g_string_append(g_string_append_len(result, text, mention - text), replacement);
    return g_string_free(g_string_append(result, text), false);
}

GStrv sv_expression_split_vector(const char *text)
{
    const char *open = skip_space(text);
    if (*open != '[' || *next_outer(open))
        return NULL;
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    for (const char *start = skip_space(open + 1), *at = start; *at; at = next_outer(at)) {
        if (begins_word(at, "for") || begins_word(at, "if") || begins_word(at, "each"))
            return NULL;
        if (*at != ',' && *at != ']')
            continue;
        if (at == start)
            return NULL;
        g_autofree char *item = g_strchomp(g_strndup(start, at - start));
        g_strv_builder_add(items, item);
        if (*at == ']')
            return g_strv_builder_end(items);
        start = skip_space(at + 1);
    }
    return NULL;
}

/* The set of its outer operators. `last` gets the last of them, or NULL. */
static Binding find_operators(const char *text, const char **last)
{
    Binding found = TERM;
    *last = NULL;
    for (const char *at = skip_space(text); *at; at = next_outer(at)) {
        const bool is_prefix =
            begins_word(at, "let") || begins_word(at, "function") || begins_word(at, "assert");
        if (!is_prefix && !strchr("+-*/%^<>=!&|?:~", *at))
            continue;
        found |= strchr("*/%^", *at) ? PRODUCT : strchr("+-", *at) ? SUM : LOOSER;
        *last = at;
    }
    return found;
}

static char *enclose_unless(const char *text, Binding allowed)
{
    const char *last;
    return find_operators(text, &last) & ~allowed ? g_strdup_printf("(%s)", text) : g_strdup(text);
}

char *sv_expression_enclose(const char *text)
{
    return enclose_unless(text, TERM);
}

/* A copy of the text up to `end`, without parentheses around all of it. */
static char *copy_bare(const char *text, const char *end)
{
    char *copy = g_strstrip(g_strndup(text, end - text));
    if (*copy == '(' && !*next_outer(copy)) {
        *copy = copy[strlen(copy) - 1] = ' ';
        g_strstrip(copy);
    }
    return copy;
}

static char *spell(double number)
{
    GString *text = g_string_new(NULL);
    sv_spell_number(text, number);
    return g_string_free(text, false);
}

char *sv_expression_multiply(const char *text, double factor)
{
    if (factor == 1)
        return g_strdup(text);
    const char *last;
    double number;
    if (find_operators(text, &last) == (TERM | PRODUCT) && *last == '/' &&
        sv_expression_is_number(last + 1, &number) && number == factor)
        return copy_bare(text, last);
    g_autofree char *digits = spell(factor), *operand = sv_expression_enclose(text);
    return g_strdup_printf("%s * %s", digits, operand);
}

char *sv_expression_divide(const char *text, double divisor)
{
    if (divisor == 1)
        return g_strdup(text);
    const char *last;
    g_autofree char *digits = spell(divisor);
    if (find_operators(text, &last) == (TERM | PRODUCT) && *last == '*' && begins_word(text, digits) &&
        next_outer(text) == last)
        return copy_bare(last + 1, text + strlen(text));
    g_autofree char *operand = enclose_unless(text, TERM | PRODUCT);
    return g_strdup_printf("%s / %s", operand, digits);
}

char *sv_expression_add(const char *text, double amount)
{
    const char *last;
    double number;
    g_autofree char *rest = NULL;
    if (!(find_operators(text, &last) & LOOSER) && last && strchr("+-", *last) &&
        sv_expression_is_number(last + 1, &number)) {
        rest = g_strchomp(g_strndup(text, last - text));
        /* After another operator, it is a sign. */
        if (*rest && !strchr("+-*/%^", rest[strlen(rest) - 1]))
            amount = round((amount + (*last == '-' ? -number : number)) * 1e12) / 1e12;
        else
            g_clear_pointer(&rest, g_free);
    }
    rest = rest ? rest : enclose_unless(text, TERM | PRODUCT | SUM);
    g_autofree char *digits = spell(fabs(amount));
    return amount == 0 ? g_strdup(rest) : g_strdup_printf("%s %c %s", rest, amount < 0 ? '-' : '+', digits);
}
