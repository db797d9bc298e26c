#include "formats/mesh/words.h"

enum {
    LONGEST_QUOTE = 40
};

/* In bytes. Word processors and web pages leave no-break spaces. */
static size_t blank_length(const char *p)
{
    if (*p == ' ' || *p == '\t' || *p == '\f' || *p == '\v')
        return 1;
    return p[0] == '\xC2' && p[1] == '\xA0' ? 2 : 0;
}

static const char *after_blanks(const char *p)
{
    for (size_t length; (length = blank_length(p)) > 0;)
        p += length;
    return p;
}

static bool is_continuation(const SvWords *words, const char *p)
{
    return *p == '\\' && words->has_continuations && *after_blanks(p + 1) == '\n';
}

static bool ends_line(const SvWords *words, const char *p)
{
    return *p == '\n' || *p == '\0' || (*p == '#' && words->has_comments);
}

static bool ends_word(const SvWords *words, const char *p)
{
    return blank_length(p) > 0 || ends_line(words, p) || is_continuation(words, p);
}

bool sv_words_on_line(SvWords *words)
{
    const char *p = after_blanks(words->cursor);
    for (; is_continuation(words, p); words->line++)
        p = after_blanks(after_blanks(p + 1) + 1);
    words->cursor = p;
    return !ends_line(words, p);
}

void sv_words_skip_line(SvWords *words)
{
    while (sv_words_on_line(words))
        sv_words_skip_word(words);
    while (*words->cursor != '\n' && *words->cursor != '\0')
        words->cursor++;
}

bool sv_words_remain(SvWords *words)
{
    while (!sv_words_on_line(words)) {
        sv_words_skip_line(words);
        if (words->cursor[0] == '\0' || words->cursor[1] == '\0')
            return false;
        words->cursor++;
        words->line++;
    }
    return true;
}

void sv_words_skip_word(SvWords *words)
{
    sv_words_on_line(words);
    const char *p = words->cursor;
    while (!ends_word(words, p))
        p++;
    words->cursor = p;
}

bool sv_words_accept(SvWords *words, const char *keyword)
{
    sv_words_on_line(words);
    const char *p = words->cursor;
    for (; *keyword; keyword++, p++)
        if ((*p >= 'A' && *p <= 'Z' ? *p - 'A' + 'a' : *p) != *keyword)
            return false;
    if (!ends_word(words, p))
        return false;
    words->cursor = p;
    return true;
}

bool sv_words_fail(SvWords *words, const char *expected, GError **error)
{
    SvWords ahead = *words;
    if (!sv_words_remain(&ahead))
        return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                             _("expected %s, but the file ends; it may be truncated"), expected);
    if (!sv_words_on_line(words))
        return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                             _("expected %s, but the line ends"), expected);
    sv_words_skip_word(&ahead);
    g_autofree char *word = g_strndup(words->cursor, MIN(ahead.cursor - words->cursor, LONGEST_QUOTE));
    for (char *p = word; *p; p++)
        if (g_ascii_iscntrl(*p))
            *p = '?';
    return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line, _("expected %s, but found “%s”"),
                         expected, word);
}

bool sv_words_read_number(SvWords *words, SvNumber *number, GError **error)
{
    sv_words_on_line(words);
    const char *p = words->cursor;
    if (!sv_scan_number(&p, SV_DECIMAL_POINT_OR_COMMA, number) || !ends_word(words, p))
        return sv_words_fail(words, _("a number"), error);
    words->cursor = p;
    return true;
}

/* Scripts that keep everything in one array of floats write indices such as 3.0 and 1e+06. */
bool sv_words_read_integer(SvWords *words, int64_t *value, GError **error)
{
    sv_words_on_line(words);
    const char *p = words->cursor;
    SvNumber number;
    if (!sv_scan_number(&p, SV_DECIMAL_POINT_OR_COMMA, &number) || number.last_place < 0 ||
        !(*p == '/' || ends_word(words, p)))
        return sv_words_fail(words, _("a whole number"), error);
    if (number.value < -0x1p62 || number.value > 0x1p62)
        return sv_words_fail(words, _("a number of a possible size"), error);
    *value = (int64_t)number.value;
    words->cursor = p;
    return true;
}
