#include "formats/document/xml-writer.h"

#include "formats/document/xml-reader.h"
#include "formats/links.h"

/* Indenting for ever would make the size of a deep tree's file quadratic. */
enum {
    MAX_INDENT = 32
};

struct SvXmlWriter {
    GString *text;
    GPtrArray *open_names;
    char *folder; /* NULL: links are absolute */
    bool in_start_tag;
    bool sound;

    bool needs_version_2;
    size_t version_place;        /* of its digit in the text */
    GArray *equals_places;       /* size_t: of the plain values that begin with "=" */
    GPtrArray *expression_names; /* of the element that was opened last */
};

SvXmlWriter *sv_xml_writer_new(const char *path)
{
    SvXmlWriter *writer = g_new0(SvXmlWriter, 1);
    writer->text = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    writer->open_names = g_ptr_array_new();
    writer->folder = path ? sv_link_folder(path) : NULL;
    writer->sound = true;
    writer->equals_places = g_array_new(false, false, sizeof(size_t));
    writer->expression_names = g_ptr_array_new();
    return writer;
}

/* There a plain text that begins with "=" doubles it, so as not to be an expression. */
static void turn_to_version_2(SvXmlWriter *writer)
{
    writer->text->str[writer->version_place] = '2';
    for (guint i = writer->equals_places->len; i-- > 0;)
        g_string_insert_c(writer->text, (gssize)g_array_index(writer->equals_places, size_t, i), '=');
}

GBytes *sv_xml_writer_finish(SvXmlWriter *writer)
{
    g_assert(writer->open_names->len == 0);
    if (writer->needs_version_2)
        turn_to_version_2(writer);
    g_array_unref(writer->equals_places);
    g_ptr_array_unref(writer->expression_names);
    GBytes *text = g_string_free_to_bytes(writer->text);
    g_ptr_array_unref(writer->open_names);
    g_free(writer->folder);
    g_free(writer);
    return text;
}

bool sv_xml_writer_is_sound(const SvXmlWriter *writer)
{
    return writer->sound;
}

static void begin_line(SvXmlWriter *writer)
{
    if (writer->in_start_tag)
        g_string_append(writer->text, ">\n");
    writer->in_start_tag = false;
    for (unsigned i = 0; i < MIN(writer->open_names->len, MAX_INDENT); i++)
        g_string_append(writer->text, "  ");
}

void sv_xml_open(SvXmlWriter *writer, const char *name)
{
    begin_line(writer);
    g_string_append_c(writer->text, '<');
    g_string_append(writer->text, name);
    g_ptr_array_add(writer->open_names, (gpointer)name);
    g_ptr_array_set_size(writer->expression_names, 0);
    writer->in_start_tag = true;
}

void sv_xml_close(SvXmlWriter *writer)
{
    const char *name = g_ptr_array_steal_index(writer->open_names, writer->open_names->len - 1);
    if (writer->in_start_tag) {
        g_string_append(writer->text, "/>\n");
        writer->in_start_tag = false;
        return;
    }
    begin_line(writer);
    g_string_append_printf(writer->text, "</%s>\n", name);
}

/* Returns false, with nothing written, when the attribute has an expression already. */
static bool begin_attribute(SvXmlWriter *writer, const char *name)
{
    g_assert(writer->in_start_tag);
    if (g_ptr_array_find_with_equal_func(writer->expression_names, name, g_str_equal, NULL))
        return false;
    g_string_append_c(writer->text, ' ');
    g_string_append(writer->text, name);
    g_string_append(writer->text, "=\"");
    return true;
}

void sv_xml_put_version(SvXmlWriter *writer)
{
    begin_attribute(writer, "version");
    writer->version_place = writer->text->len;
    g_string_append(writer->text, "1\"");
}

void sv_xml_need_version_2(SvXmlWriter *writer)
{
    writer->needs_version_2 = true;
}

static bool is_xml_character(gunichar c)
{
    return c < ' ' ? c == '\t' || c == '\n' || c == '\r' : c != 0xfffe && c != 0xffff;
}

static bool is_xml_text(const char *text)
{
    if (!g_utf8_validate(text, -1, NULL))
        return false;
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        if (!is_xml_character(g_utf8_get_char(at)))
            return false;
    return true;
}

/* A parser turns plain tabs and line ends in an attribute into spaces. */
static const char *escape(gunichar c)
{
    static const char *const escapes[] = {
        ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;", ['"'] = "&quot;",
        ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;"};
    return c < G_N_ELEMENTS(escapes) ? escapes[c] : NULL;
}

static void end_attribute(SvXmlWriter *writer, const char *value)
{
    g_autofree char *valid = g_utf8_make_valid(value, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (escape(c))
            g_string_append(writer->text, escape(c));
        else
            g_string_append_unichar(writer->text, is_xml_character(c) ? c : 0xfffd);
    }
    g_string_append_c(writer->text, '"');
}

void sv_xml_put_string(SvXmlWriter *writer, const char *name, const char *value)
{
    if (!begin_attribute(writer, name))
        return;
    if (*value == '=')
        g_array_append_val(writer->equals_places, writer->text->len);
    end_attribute(writer, value);
}

void sv_xml_put_expression(SvXmlWriter *writer, const char *name, const char *expression)
{
    begin_attribute(writer, name);
    g_string_append_c(writer->text, '=');
    end_attribute(writer, expression);
    g_ptr_array_add(writer->expression_names, (gpointer)name);
    sv_xml_need_version_2(writer);
}

static void append_number(GString *text, double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};

    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (fabs(value) <= G_MAXINT && value == (int)value) {
        g_snprintf(digits, sizeof digits, "%d", (int)value);
    } else {
        for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
            if (g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, formats[i], value), NULL) == value)
                break;
    }
    g_string_append(text, digits);
}

static void append_numbers(SvXmlWriter *writer, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(writer->text, ' ');
        append_number(writer->text, values[i]);
        writer->sound &= fabs(values[i]) <= SV_XML_LARGEST;
    }
}

void sv_xml_put_numbers(SvXmlWriter *writer, const char *name, const double *values, size_t count)
{
    if (!begin_attribute(writer, name))
        return;
    append_numbers(writer, values, count);
    g_string_append_c(writer->text, '"');
}

void sv_xml_put_number(SvXmlWriter *writer, const char *name, double value)
{
    sv_xml_put_numbers(writer, name, &value, 1);
}

void sv_xml_put_vector(SvXmlWriter *writer, const char *name, SvVec3 value)
{
    sv_xml_put_numbers(writer, name, value.at, 3);
}

void sv_xml_put_flag(SvXmlWriter *writer, const char *name, bool value)
{
    if (value)
        sv_xml_put_string(writer, name, "true");
}

void sv_xml_put_link(SvXmlWriter *writer, const char *name, const char *target)
{
    g_autofree char *link = writer->folder ? sv_link_relative(writer->folder, target) : g_strdup(target);
    if (is_xml_text(link)) {
        sv_xml_put_string(writer, name, link);
        return;
    }
    g_autofree char *escaped_name = g_strconcat(name, SV_XML_ESCAPED_SUFFIX, NULL);
    g_autofree char *escaped = g_uri_escape_string(link, "/", FALSE);
    sv_xml_put_string(writer, escaped_name, escaped);
}

void sv_xml_put_row(SvXmlWriter *writer, const double *values, size_t count)
{
    begin_line(writer);
    append_numbers(writer, values, count);
    g_string_append_c(writer->text, '\n');
}

void sv_xml_put_line(SvXmlWriter *writer, const char *text, size_t length)
{
    begin_line(writer);
    g_string_append_len(writer->text, text, (gssize)length);
    g_string_append_c(writer->text, '\n');
}
