#include "language/customizer.h"

#include "language/compiler/lexer.h"

#include <math.h>

/* The comments of one line. */
typedef struct {
    const char *remark;  /* what follows a //; NULL when there is none */
    bool is_only_remark; /* the // begins the line */
    const char *group;   /* the inside of the latest block comment that names one; may be NULL */
    size_t group_size;
    int assignment_count;
} Line;

static const char *skip_string(const char *at)
{
    for (at++; *at && *at != '"'; at++)
        at += at[0] == '\\' && at[1];
    return at + (*at != '\0');
}

static bool names_group(const char *inside, const char *end)
{
    const char *open = inside + strspn(inside, " \t*");
    return open < end && *open == '[' && memchr(open, ']', end - open) && !memchr(inside, '\n', end - inside);
}

/* Fills in `lines`, which are counted from 1, and returns where the first brace is. */
static const char *scan_comments(const char *text, GArray *lines)
{
    Line line = {0};
    g_array_append_val(lines, line);
    const char *at = text;
    while (*at && *at != '{') {
        const char *next = *at == '"' ? skip_string(at) : at + 1;
        if (at[0] == '/' && at[1] == '/') {
            line.remark = at + 2;
            line.is_only_remark = at == text || at[-1] == '\n';
            next = at + strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            next = end ? end + 2 : at + strlen(at);
            if (end && names_group(at + 2, end)) {
                line.group = at + 2;
                line.group_size = end - line.group;
            }
        }
        for (; at < next; at++)
            if (*at == '\n') {
                g_array_append_val(lines, line);
                line = (Line){.group = line.group, .group_size = line.group_size};
            }
    }
    g_array_append_val(lines, line);
    return at;
}

static char *copy_words(const char *text, size_t size)
{
    GString *words = g_string_new(NULL);
    for (const char *at = text; at < text + size;)
        at = sv_append_character(words, at);
    return g_strstrip(g_string_free(words, false));
}

static char *copy_remark(const Line *line)
{
    return line->remark ? copy_words(line->remark, strcspn(line->remark, "\n")) : g_strdup("");
}

/* Several names in brackets make one. */
static char *group_name(const Line *line)
{
    GString *name = g_string_new(NULL);
    g_autofree char *inside = line->group ? copy_words(line->group, line->group_size) : g_strdup("");
    for (const char *open = inside, *close; (open = strchr(open, '[')) && (close = strchr(open, ']'));
         open = close) {
        g_autofree char *part = copy_words(open + 1, close - open - 1);
        g_string_append_printf(name, "%s%s", name->len > 0 ? " - " : "", part);
    }
    return g_string_free(name, false);
}

static bool read_number(const char *text, double *number)
{
    char *end;
    *number = g_ascii_strtod(text, &end);
    return end > text && !*end && isfinite(*number);
}

/* Splits at each `separator` outside quotes. The parts have no spaces around them. */
static GStrv split_hint(const char *text, char separator)
{
    g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
    for (const char *at = text;; at++) {
        const char *start = at;
        while (*at && *at != separator)
            at = *at == '"' && at == start + strspn(start, " \t") ? skip_string(at) : at + 1;
        g_autofree char *part = copy_words(start, at - start);
        g_strv_builder_add(parts, part);
        if (!*at)
            return g_strv_builder_end(parts);
    }
}

static char *unquote(const char *text)
{
    const size_t size = strlen(text);
    if (size < 2 || *text != '"' || text[size - 1] != '"')
        return g_strdup(text);
    GString *inside = g_string_new_len(text + 1, (gssize)size - 2);
    g_string_replace(inside, "\\\"", "\"", 0);
    return g_string_free(inside, false);
}

/* From "value" or "value:label". */
static void add_choice(SvParameter *parameter, const char *text)
{
    g_auto(GStrv) parts = split_hint(text, ':');
    g_autofree char *value = unquote(parts[0]), *label = g_strjoinv(":", parts[1] ? parts + 1 : parts);
    SvChoice choice = {.value = {.kind = parameter->initial.kind, .count = parameter->initial.count}};
    if (choice.value.kind == SV_SETTING_TEXT && *text)
        choice.value.text = g_steal_pointer(&value);
    else if (choice.value.kind != SV_SETTING_NUMBER || !read_number(value, choice.value.numbers))
        return;
    choice.label = unquote(label);
    g_array_append_val(parameter->choices, choice);
}

static void offer_initial_value(SvParameter *parameter)
{
    for (guint i = 0; i < parameter->choices->len; i++)
        if (sv_setting_equal(&g_array_index(parameter->choices, SvChoice, i).value, &parameter->initial))
            return;
    const char *text = parameter->initial.text;
    const SvChoice choice = {text ? g_strdup(text) : sv_setting_format(&parameter->initial),
                             sv_setting_copy(&parameter->initial)};
    g_array_prepend_val(parameter->choices, choice);
}

/* [maximum], [minimum : maximum] or [minimum : step : maximum]. They are widened to hold the initial value.
 */
static bool read_limits(SvParameter *parameter, const char *inside)
{
    g_auto(GStrv) parts = split_hint(inside, ':');
    const guint count = g_strv_length(parts);
    double numbers[3];
    for (guint i = 0; i < count; i++)
        if (i == G_N_ELEMENTS(numbers) || !read_number(parts[i], &numbers[i]))
            return false;
    const double first = count > 1 ? numbers[0] : 0, last = numbers[count - 1];
    parameter->minimum = fmin(first, last);
    parameter->maximum = fmax(first, last);
    parameter->step = count == 3 ? fabs(numbers[1]) : 0;
    for (int i = 0; i < parameter->initial.count; i++) {
        parameter->minimum = fmin(parameter->minimum, parameter->initial.numbers[i]);
        parameter->maximum = fmax(parameter->maximum, parameter->initial.numbers[i]);
    }
    return true;
}

static void read_hint(SvParameter *parameter, char *hint)
{
    double number;
    if (read_number(hint, &number) && number > 0) {
        if (parameter->initial.kind == SV_SETTING_TEXT)
            parameter->maximum = fmax(number, (double)g_utf8_strlen(parameter->initial.text, -1));
        else
            parameter->step = number;
    }
    char *close = *hint == '[' ? hint + 1 : NULL;
    while (close && *close && *close != ']')
        close = *close == '"' && strchr(close + 1, '"') && strchr("[,: ", close[-1])
                    ? (char *)skip_string(close)
                    : close + 1;
    if (!close || !*close)
        return;
    *close = '\0';
    if (parameter->initial.count > 0 && read_limits(parameter, hint + 1))
        return;
    g_auto(GStrv) choices = split_hint(hint + 1, ',');
    for (char **choice = choices; *choice; choice++)
        add_choice(parameter, *choice);
    if (parameter->choices->len > 0)
        offer_initial_value(parameter);
}

/* Returns the token after the number, or NULL. */
static const SvToken *read_signed(const SvToken *token, SvSetting *setting)
{
    const double sign = token->kind == SV_TOKEN_MINUS ? -1 : 1;
    token += token->kind == SV_TOKEN_MINUS || token->kind == SV_TOKEN_PLUS;
    if (token->kind != SV_TOKEN_CONSTANT || !isfinite(sv_as_number(token->constant)) ||
        setting->count == SV_MAX_PARAMETER_NUMBERS)
        return NULL;
    setting->numbers[setting->count++] = sign * sv_as_number(token->constant);
    return token + 1;
}

/* Whether the tokens are a constant and a semicolon. */
static bool read_constant(const SvToken *token, SvSetting *setting)
{
    if (token->kind == SV_TOKEN_TRUE || token->kind == SV_TOKEN_FALSE) {
        *setting = (SvSetting){.kind = SV_SETTING_SWITCH, .on = token++->kind == SV_TOKEN_TRUE};
    } else if (token->kind == SV_TOKEN_CONSTANT && sv_is(token->constant, SV_TYPE_STRING)) {
        *setting =
            (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(sv_as_string(token++->constant)->text)};
    } else if (token->kind == SV_TOKEN_OPEN_BRACKET) {
        *setting = (SvSetting){.kind = SV_SETTING_VECTOR};
        do
            token = read_signed(token + 1, setting);
        while (token && token->kind == SV_TOKEN_COMMA && token[1].kind != SV_TOKEN_CLOSE_BRACKET);
        token = token ? token + (token->kind == SV_TOKEN_COMMA) : NULL;
        token = token && token->kind == SV_TOKEN_CLOSE_BRACKET ? token + 1 : NULL;
    } else {
        *setting = (SvSetting){.kind = SV_SETTING_NUMBER};
        token = read_signed(token, setting);
    }
    return token && token->kind == SV_TOKEN_SEMICOLON;
}

static bool begins_assignment(const GArray *tokens, guint index)
{
    const SvToken *token = &g_array_index(tokens, SvToken, index);
    return token->kind == SV_TOKEN_NAME && token[1].kind == SV_TOKEN_ASSIGN &&
           (index == 0 || token[-1].kind == SV_TOKEN_SEMICOLON || token[-1].kind == SV_TOKEN_INCLUDE ||
            token[-1].kind == SV_TOKEN_USE);
}

/* NULL when the assignment makes none. */
static SvParameter *read_parameter(const SvToken *name, const Line *line)
{
    g_auto(SvSetting) initial = {0};
    g_autofree char *group = group_name(line);
    if (!read_constant(name + 2, &initial) || g_ascii_strcasecmp(group, "Hidden") == 0)
        return NULL;
    SvParameter *parameter = sv_parameter_new(name->symbol->name, sv_setting_copy(&initial));
    parameter->line = name->line;
    g_free(parameter->group);
    parameter->group = g_steal_pointer(&group);
    if (line[-1].is_only_remark) {
        g_free(parameter->description);
        parameter->description = copy_remark(line - 1);
    }
    g_autofree char *hint = copy_remark(line);
    if (line->assignment_count == 1)
        read_hint(parameter, hint);
    return parameter;
}

GPtrArray *sv_find_parameters(const char *text)
{
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(Line));
    g_autofree char *head = g_strndup(text, scan_comments(text, lines) - text);
    SvSymbols symbols = sv_symbols_start();
    g_autoptr(SvTokens) lexed = sv_tokens_new(head, NULL, &symbols);
    const GArray *tokens = lexed->tokens;

    /* A variable keeps the place of its first assignment, and has the value of its last. */
    g_autofree const SvToken **last = g_new0(const SvToken *, symbols.count);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < tokens->len; i++) {
        const SvToken *token = &g_array_index(tokens, SvToken, i);
        if (!begins_assignment(tokens, i) || token->line >= lines->len)
            continue;
        g_array_index(lines, Line, token->line).assignment_count++;
        if (!last[token->symbol->index])
            g_ptr_array_add(names, (gpointer)token->symbol);
        last[token->symbol->index] = token;
    }
    GPtrArray *parameters = sv_parameters_new();
    for (guint i = 0; i < names->len; i++) {
        const SvToken *name = last[((const SvSymbol *)names->pdata[i])->index];
        SvParameter *parameter = read_parameter(name, &g_array_index(lines, Line, name->line));
        if (parameter)
            g_ptr_array_add(parameters, parameter);
    }
    sv_symbols_clear(&symbols);
    return parameters;
}
