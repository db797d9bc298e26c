#include "formats/csg/csg-parse.h"

#include "base/limits.h"
#include "formats/text.h"

/* Text that was copied from a web page has them, and OpenSCAD takes them too. */
#define NO_BREAK_SPACE "\xc2\xa0"

enum {
    LONGEST_WORD = 40,
    DEEPEST_LIST = 64,
};

typedef struct {
    const char *at;
    size_t line, leaf_count;
    SvCsgTree *tree;
    GArray *values, *arguments; /* stacks of what is parsed and has no owner yet */
    const SvCsgSource *source;
    GError **error;
} Parser;

/* OpenSCAD escapes file names alone. Other strings stand raw, and end where what follows them fits. */
typedef enum {
    QUOTING_ESCAPED,
    QUOTING_RAW,
    QUOTING_RAW_BEFORE_SIZE,
} Quoting;

typedef struct {
    char text[LONGEST_WORD + 1]; /* in lower case */
} Word;

static bool fail(const Parser *parser, SvError code, const char *cause)
{
    const SvCsgSource *source = parser->source;
    return sv_file_error(parser->error, code, source->path, source->generated ? 0 : parser->line, "%s",
                         cause);
}

static bool fail_expecting(const Parser *parser, const char *expected)
{
    g_autofree char *cause = !*parser->at
                                 ? g_strdup_printf(_("the file ends where %s should follow"), expected)
                                 : g_strdup_printf(_("expected %s"), expected);
    return fail(parser, SV_ERROR_INVALID, cause);
}

static bool fail_limit(const Parser *parser, char *cause)
{
    fail(parser, SV_ERROR_LIMIT, cause);
    g_free(cause);
    return false;
}

static void advance_to(Parser *parser, const char *position)
{
    for (; parser->at < position; parser->at++)
        parser->line += *parser->at == '\n';
}

static const char *skip_spaces(const char *at)
{
    while (g_ascii_isspace(*at) || (at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1]))
        at += g_ascii_isspace(*at) ? 1 : 2;
    return at;
}

/* The next character that is no space and in no comment. */
static char peek(Parser *parser)
{
    for (;;) {
        advance_to(parser, skip_spaces(parser->at));
        const char *at = parser->at, *close;
        if (at[0] == '/' && at[1] == '/')
            parser->at += strcspn(at, "\n");
        else if (at[0] == '/' && at[1] == '*' && (close = strstr(at + 2, "*/")))
            advance_to(parser, close + 2);
        else
            return *at;
    }
}

static bool take(Parser *parser, char wanted)
{
    if (peek(parser) != wanted)
        return false;
    parser->at++;
    return true;
}

static bool expect(Parser *parser, char wanted)
{
    if (take(parser, wanted))
        return true;
    g_autofree char *quoted = g_strdup_printf(_("“%c”"), wanted);
    return fail_expecting(parser, quoted);
}

static bool is_word_character(char c)
{
    return g_ascii_isalnum(c) || c == '_' || c == '$';
}

/* Empty when no word stands here. */
static Word take_word(Parser *parser)
{
    Word word = {{0}};
    if (g_ascii_isdigit(peek(parser)))
        return word;
    for (size_t length = 0; is_word_character(*parser->at); parser->at++)
        if (length < LONGEST_WORD)
            word.text[length++] = g_ascii_tolower(*parser->at);
    return word;
}

static bool closes_string(const char *quote, Quoting quoting)
{
    const char *next = skip_spaces(quote + 1);
    if (quoting == QUOTING_ESCAPED)
        return true;
    if (quoting == QUOTING_RAW)
        return *next == ',' || *next == ')' || *next == ']';
    if (*next != ',')
        return false;
    next = skip_spaces(next + 1);
    return g_ascii_strncasecmp(next, "size", 4) == 0 && *skip_spaces(next + 4) == '=';
}

static char unescape(char c)
{
    switch (c) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    default:
        return c;
    }
}

static bool parse_string(Parser *parser, Quoting quoting, SvCsgValue *value)
{
    g_autoptr(GString) string = g_string_new(NULL);
    const char *at = parser->at;
    for (; *at && !(*at == '"' && closes_string(at, quoting)); at++) {
        if (quoting == QUOTING_ESCAPED && at[0] == '\\' && at[1])
            g_string_append_c(string, unescape(*++at));
        else
            g_string_append_c(string, *at);
    }
    if (!*at)
        return fail(parser, SV_ERROR_INVALID, _("a string is never closed"));
    advance_to(parser, at + 1);
    *value = (SvCsgValue){.type = SV_CSG_STRING, .string = g_string_free(g_steal_pointer(&string), false)};
    return true;
}

static bool parse_scalar(Parser *parser, SvCsgValue *value)
{
    SvNumber number;
    if (sv_scan_number(&parser->at, SV_DECIMAL_POINT, &number)) {
        *value = (SvCsgValue){.type = SV_CSG_NUMBER, .digits = number.digits, .number = number.value};
        if (take(parser, '/')) { /* 1/0 and 0/0, which unlike "inf" and "nan" are valid source too */
            if (!take(parser, '0'))
                return fail_expecting(parser, "0");
            value->number *= INFINITY;
        }
        return true;
    }
    const double sign = take(parser, '-') ? -1 : 1;
    const Word word = take_word(parser);
    if (g_str_equal(word.text, "inf") || g_str_equal(word.text, "nan"))
        *value = (SvCsgValue){.type = SV_CSG_NUMBER, .number = word.text[0] == 'i' ? sign * INFINITY : NAN};
    else if (g_str_equal(word.text, "true") || g_str_equal(word.text, "false"))
        *value = (SvCsgValue){.type = SV_CSG_BOOLEAN, .number = word.text[0] == 't'};
    else if (!g_str_equal(word.text, "undef"))
        return fail_expecting(parser, _("a value"));
    return true;
}

static bool parse_value(Parser *parser, Quoting quoting, int depth, SvCsgValue *value);

static bool parse_list(Parser *parser, int depth, SvCsgValue *value)
{
    if (depth == DEEPEST_LIST)
        return fail_limit(parser, g_strdup_printf(_("lists are nested more than %d deep"), DEEPEST_LIST));
    const guint first = parser->values->len;
    bool range = false;
    while (!take(parser, ']')) {
        if (parser->values->len > first && take(parser, ':'))
            range = true;
        else if (parser->values->len > first && !expect(parser, ','))
            return false;
        if (parser->values->len - first == SV_MAX_TRIANGLES)
            return fail_limit(parser, g_strdup_printf(_("a list has more than %d items"), SV_MAX_TRIANGLES));
        SvCsgValue item = {0};
        if (!parse_value(parser, QUOTING_RAW, depth + 1, &item))
            return false;
        g_array_append_val(parser->values, item);
    }
    *value = (SvCsgValue){.type = SV_CSG_LIST, .count = parser->values->len - first};
    if (value->count > 0)
        value->items =
            g_memdup2(&g_array_index(parser->values, SvCsgValue, first), value->count * sizeof *value);
    g_array_set_size(parser->values, first);
    if (range)
        sv_csg_value_clear(value);
    return true;
}

static bool parse_value(Parser *parser, Quoting quoting, int depth, SvCsgValue *value)
{
    if (take(parser, '['))
        return parse_list(parser, depth, value);
    if (take(parser, '"'))
        return parse_string(parser, quoting, value);
    return parse_scalar(parser, value);
}

static const char *take_argument_name(Parser *parser)
{
    const Parser before = *parser;
    const Word word = take_word(parser);
    const bool named = *word.text && take(parser, '=');
    if (!named)
        *parser = before;
    return g_string_chunk_insert_const(parser->tree->names, named ? word.text : "");
}

static bool parse_arguments(Parser *parser, SvCsgNode *node)
{
    if (!expect(parser, '('))
        return false;
    GArray *arguments = parser->arguments;
    while (!take(parser, ')')) {
        if (arguments->len > 0 && !expect(parser, ','))
            return false;
        SvCsgArgument argument = {.name = take_argument_name(parser)};
        Quoting quoting = QUOTING_ESCAPED;
        if (node->kind == SV_CSG_TEXT)
            quoting = g_str_equal(argument.name, "text") ? QUOTING_RAW_BEFORE_SIZE : QUOTING_RAW;
        if (!parse_value(parser, quoting, 0, &argument.value))
            return false;
        g_array_append_val(arguments, argument);
    }
    node->argument_count = arguments->len;
    node->arguments = g_memdup2(arguments->data, arguments->len * sizeof(SvCsgArgument));
    g_array_set_size(arguments, 0);
    return true;
}

static bool parse_kind(Parser *parser, SvCsgNode *node)
{
    const Word word = take_word(parser);
    node->line = parser->line;
    if (!*word.text)
        return fail_expecting(parser, _("the name of a shape or an operator"));
    for (node->kind = 0; node->kind < SV_CSG_KIND_COUNT; node->kind++)
        if (g_str_equal(word.text, sv_csg_kind_name(node->kind)))
            return true;
    g_autofree char *cause = g_strdup_printf(
        _("“%s” is not a shape or an operator of .csg files; OpenSCAD source needs the suffix .scad"),
        word.text);
    return fail(parser, SV_ERROR_INVALID, cause);
}

/* A leaf ends in a semicolon, so counting those refuses too large a model before anything is built. */
static bool check_leaf_count(Parser *parser)
{
    size_t count = 0;
    for (const char *at = parser->at; (at = strchr(at, ';')); at++)
        if (++count > SV_MAX_LEAVES)
            return sv_file_error(parser->error, SV_ERROR_LIMIT, parser->source->path, 0,
                                 _("there are more than %d shapes"), SV_MAX_LEAVES);
    return true;
}

static bool goes_on(Parser *parser)
{
    return ++parser->leaf_count % 4096 != 0 || sv_progress_update(parser->source->progress, 0, parser->error);
}

static bool parse_children(Parser *parser, int depth, SvCsgNode *parent);

static const SvCsgNode *parse_node(Parser *parser, int depth)
{
    SvCsgNode node = {0};
    while (peek(parser) == '%' || peek(parser) == '#')
        *(*parser->at++ == '%' ? &node.ghost : &node.highlight) = true;
    if (parse_kind(parser, &node) && parse_arguments(parser, &node) &&
        (take(parser, '{') ? parse_children(parser, depth + 1, &node)
                           : expect(parser, ';') && goes_on(parser)))
        return sv_csg_tree_add(parser->tree, &node);
    sv_csg_node_clear(&node);
    return NULL;
}

static bool parse_children(Parser *parser, int depth, SvCsgNode *parent)
{
    if (depth > SV_MAX_NESTING)
        return fail_limit(parser, g_strdup_printf(_("the tree is nested more than %d deep"), SV_MAX_NESTING));
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    while (depth > 0 ? !take(parser, '}') : peek(parser) != 0) {
        if (!*parser->at)
            return expect(parser, '}');
        if (take(parser, ';'))
            continue;
        const SvCsgNode *child = parse_node(parser, depth);
        if (!child)
            return false;
        g_ptr_array_add(children, (gpointer)child);
    }
    parent->child_count = children->len;
    parent->children = g_memdup2(children->pdata, children->len * sizeof(gpointer));
    return true;
}

SvCsgTree *sv_csg_parse(const char *text, const SvCsgSource *source, GError **error)
{
    g_autoptr(SvCsgTree) tree = sv_csg_tree_new();
    g_autoptr(GArray) values = g_array_new(false, false, sizeof(SvCsgValue));
    g_autoptr(GArray) arguments = g_array_new(false, false, sizeof(SvCsgArgument));
    Parser parser = {text, 1, 0, tree, values, arguments, source, error};
    SvCsgNode root = {.kind = SV_CSG_GROUP, .line = 1};
    if (check_leaf_count(&parser) && parse_children(&parser, 0, &root)) {
        tree->root = sv_csg_tree_add(tree, &root);
        return g_steal_pointer(&tree);
    }
    for (guint i = 0; i < values->len; i++)
        sv_csg_value_clear(&g_array_index(values, SvCsgValue, i));
    for (guint i = 0; i < arguments->len; i++)
        sv_csg_value_clear(&g_array_index(arguments, SvCsgArgument, i).value);
    return NULL;
}
