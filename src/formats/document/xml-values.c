/* The typed values of formats/document/xml-reader.h. */
#include "formats/document/xml-reader.h"

#include "base/limits.h"

#include <string.h>

#define WHITE_SPACE " \t\r\n"

bool sv_xml_require(SvXmlElement *element, const char *name)
{
    if (sv_xml_string(element, name))
        return true;
    sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> needs the attribute “%s”"), sv_xml_name(element), name);
    return false;
}

/* Reads the word at `*cursor` and the white space after it. Hexadecimal, "inf" and "nan" are no numbers. */
static bool take_number(const char **cursor, double *value)
{
    char *end;
    *value = g_ascii_strtod(*cursor, &end);
    if (end == *cursor || end != *cursor + strspn(*cursor, "0123456789+-.eE"))
        return false;
    const size_t gap = strspn(end, WHITE_SPACE);
    if (!isfinite(*value) || (gap == 0 && *end != '\0'))
        return false;
    *cursor = end + gap;
    return true;
}

static void fail_range(SvXmlElement *element, const char *name, SvRange range)
{
    char least[G_ASCII_DTOSTR_BUF_SIZE], most[G_ASCII_DTOSTR_BUF_SIZE];
    sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” must lie between %s and %s, but is “%.60s”"), name,
                g_ascii_formatd(least, sizeof least, "%.10g", range.least),
                g_ascii_formatd(most, sizeof most, "%.10g", range.most), sv_xml_string(element, name));
}

bool sv_xml_numbers(SvXmlElement *element, const char *name, SvRange range, double *values, size_t count)
{
    const char *text = sv_xml_string(element, name);
    if (!text)
        return false;
    if (*text == '=')
        sv_xml_since_version_2(element, name);
    const char *cursor = text + strspn(text, WHITE_SPACE);
    size_t found = 0;
    for (double value; found < count && take_number(&cursor, &value); values[found++] = value)
        if (value < range.least || value > range.most) {
            fail_range(element, name, range);
            return false;
        }
    if (found == count && *cursor == '\0')
        return true;
    sv_xml_fail(element, SV_ERROR_INVALID,
                ngettext("“%s” must be %zu finite number, but is “%.60s”",
                         "“%s” must be %zu finite numbers, but is “%.60s”", count),
                name, count, text);
    return false;
}

bool sv_xml_number(SvXmlElement *element, const char *name, SvRange range, double *value)
{
    return sv_xml_numbers(element, name, range, value, 1);
}

bool sv_xml_vector(SvXmlElement *element, const char *name, SvVec3 *value)
{
    return sv_xml_numbers(element, name, SV_ANY_NUMBER, value->at, 3);
}

bool sv_xml_integer(SvXmlElement *element, const char *name, int least, int most, int *value)
{
    double number = 0;
    const bool is_rounded = sv_xml_expression(element, name) != NULL;
    if (!sv_xml_number(element, name, is_rounded ? SV_ANY_NUMBER : (SvRange){least, most}, &number))
        return false;
    number = is_rounded ? round(number) : number;
    if (number < least || number > most) {
        fail_range(element, name, (SvRange){least, most});
        return false;
    }
    if (number != floor(number)) {
        sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” must be a whole number, but is “%.60s”"), name,
                    sv_xml_string(element, name));
        return false;
    }
    *value = (int)number;
    return true;
}

void sv_xml_fail_word(SvXmlElement *element, const char *name)
{
    sv_xml_fail(element, SV_ERROR_INVALID, _("“%.60s” is not a known value of “%s”"),
                sv_xml_string(element, name), name);
}

int sv_xml_choice(SvXmlElement *element, const char *name, const char *const *words, int count, int fallback)
{
    const char *word = sv_xml_string(element, name);
    if (!word)
        return fallback;
    for (int i = 0; i < count; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    sv_xml_fail_word(element, name);
    return fallback;
}

bool sv_xml_flag(SvXmlElement *element, const char *name, bool *value)
{
    static const char *const words[] = {"false", "true"};

    const int choice = sv_xml_choice(element, name, words, G_N_ELEMENTS(words), -1);
    if (choice >= 0)
        *value = choice;
    return choice >= 0;
}

char *sv_xml_link(SvXmlElement *element, const char *name)
{
    g_autofree char *link = g_strdup(sv_xml_string(element, name));
    if (!link) {
        g_autofree char *escaped_name = g_strconcat(name, SV_XML_ESCAPED_SUFFIX, NULL);
        const char *escaped = sv_xml_string(element, escaped_name);
        if (!escaped)
            return NULL;
        link = g_uri_unescape_string(escaped, NULL);
    }
    if (link && *link)
        return g_canonicalize_filename(link, sv_xml_folder(element));
    sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” does not name a file"), name);
    return NULL;
}

static void fail_row(SvXmlElement *element, const char *text, const char *word)
{
    size_t lines = 0;
    for (const char *at = text; at < word; at++)
        lines += *at == '\n';
    g_autofree char *message = g_strdup_printf(_("“%.*s” is not a number that a document can hold"),
                                               (int)MIN(strcspn(word, WHITE_SPACE), 60), word);
    sv_xml_fail_below(element, lines, SV_ERROR_INVALID, message);
}

GArray *sv_xml_rows(SvXmlElement *element, size_t columns)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    const char *text = sv_xml_text(element);
    for (const char *cursor = text; *cursor && !sv_xml_failed(element);) {
        const char *word = cursor;
        double value;
        if (take_number(&cursor, &value) && fabs(value) <= SV_XML_LARGEST)
            g_array_append_val(numbers, value);
        else
            fail_row(element, text, word);
        if (numbers->len > columns * SV_MAX_TRIANGLES)
            sv_xml_fail(element, SV_ERROR_LIMIT, _("<%s> has more than %d rows"), sv_xml_name(element),
                        SV_MAX_TRIANGLES);
    }
    if (numbers->len % columns != 0)
        sv_xml_fail(element, SV_ERROR_INVALID, _("the numbers in <%s> do not make rows of %zu"),
                    sv_xml_name(element), columns);
    return g_array_set_size(numbers, sv_xml_failed(element) ? 0 : numbers->len);
}
