/* The tree of elements. libxml2 parses, but its own tree would take several times the memory, and would be
 * complete before any limit could be checked. */
#include "formats/document/xml-reader.h"

#include "base/limits.h"
#include "formats/links.h"
#include "formats/text.h"

#include <libxml/parser.h>
#include <string.h>

enum {
    CHUNK_BYTES = 1 << 16,
    MAX_DEPTH = SV_MAX_NESTING + 8, /* a leaf at the limit has elements of its own */
    MAX_ELEMENTS = 8 * SV_MAX_LEAVES,
    MOST_WARNINGS = 100,
    SAX_ATTRIBUTE_FIELDS = 5, /* name, prefix, namespace, start and end of the value */
};

typedef struct {
    const char *name, *value;
    const char *result; /* of its expression; NULL until it is asked for */
    bool asked, kept;
} Attribute;

struct SvXmlElement {
    SvXmlReader *reader;
    const char *name;
    SvXmlElement *parent, *first_child, *last_child, *next;
    GString *text; /* NULL when there is only white space */
    int line, blank_lines;
    bool asked, text_asked;
    int attribute_count;
    Attribute attributes[];
};

struct SvXmlReader {
    char *display_name, *folder;
    GStringChunk *strings;
    GPtrArray *elements; /* in the order of the file */
    GError *fault;
    SvXmlCalculator *calculator; /* NULL in version 1 */

    /* While parsing */
    xmlParserCtxt *parser;
    SvXmlElement *open;
    int depth;
};

static void record_fault(SvXmlReader *reader, size_t line, SvError code, const char *message)
{
    if (!reader->fault)
        sv_file_error(&reader->fault, code, reader->display_name, line, "%s", message);
}

static void stop_parsing(SvXmlReader *reader, SvError code, const char *message)
{
    record_fault(reader, reader->parser->input->line, code, message);
    xmlStopParser(reader->parser);
}

static const char *keep_name(SvXmlReader *reader, const xmlChar *prefix, const xmlChar *name)
{
    g_autofree char *qualified = prefix ? g_strconcat((const char *)prefix, ":", name, NULL) : NULL;
    return g_string_chunk_insert_const(reader->strings, qualified ? qualified : (const char *)name);
}

static void open_element(SvXmlReader *reader, SvXmlElement *element)
{
    SvXmlElement *parent = reader->open;
    if (parent) {
        *(parent->last_child ? &parent->last_child->next : &parent->first_child) = element;
        parent->last_child = element;
    }
    element->parent = parent;
    reader->open = element;
    g_ptr_array_add(reader->elements, element);

    if (++reader->depth > MAX_DEPTH) {
        g_autofree char *message = g_strdup_printf(_("the tree is nested more than %d deep"), SV_MAX_NESTING);
        stop_parsing(reader, SV_ERROR_LIMIT, message);
    } else if (reader->elements->len > MAX_ELEMENTS) {
        g_autofree char *message = g_strdup_printf(_("the document has more than %d elements"), MAX_ELEMENTS);
        stop_parsing(reader, SV_ERROR_LIMIT, message);
    }
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri G_GNUC_UNUSED,
                     int namespace_count G_GNUC_UNUSED, const xmlChar **namespaces G_GNUC_UNUSED,
                     int attribute_count, int defaulted_count G_GNUC_UNUSED, const xmlChar **fields)
{
    SvXmlReader *reader = data;
    SvXmlElement *element = g_malloc0(sizeof(SvXmlElement) + attribute_count * sizeof(Attribute));
    element->reader = reader;
    element->name = keep_name(reader, prefix, name);
    element->line = reader->parser->input->line;
    element->attribute_count = attribute_count;
    for (int i = 0; i < attribute_count; i++, fields += SAX_ATTRIBUTE_FIELDS) {
        element->attributes[i].name = keep_name(reader, fields[1], fields[0]);
        element->attributes[i].value =
            g_string_chunk_insert_len(reader->strings, (const char *)fields[3], fields[4] - fields[3]);
    }
    open_element(reader, element);
}

static void on_end(void *data, const xmlChar *name G_GNUC_UNUSED, const xmlChar *prefix G_GNUC_UNUSED,
                   const xmlChar *uri G_GNUC_UNUSED)
{
    SvXmlReader *reader = data;
    reader->open = reader->open->parent;
    reader->depth--;
}

static void on_text(void *data, const xmlChar *text, int length)
{
    const SvXmlReader *reader = data;
    SvXmlElement *element = reader->open;
    if (!element)
        return;
    for (; !element->text && length > 0 && g_ascii_isspace(*text); text++, length--)
        element->blank_lines += *text == '\n';
    if (length == 0)
        return;
    if (!element->text)
        element->text = g_string_new(NULL);
    g_string_append_len(element->text, (const char *)text, length);
}

static void on_doctype(void *data, const xmlChar *name G_GNUC_UNUSED, const xmlChar *public_id G_GNUC_UNUSED,
                       const xmlChar *system_id G_GNUC_UNUSED)
{
    stop_parsing(data, SV_ERROR_INVALID, _("a document may not have a DOCTYPE or declare XML entities"));
}

static void on_error(void *data, xmlError *problem)
{
    SvXmlReader *reader = data;
    if (problem->level < XML_ERR_ERROR)
        return;
    g_autofree char *message = NULL;
    if (problem->code == XML_ERR_DOCUMENT_END && reader->open) {
        message = g_strdup_printf(_("the file ends inside <%s>"), reader->open->name);
    } else if (problem->code == XML_ERR_DOCUMENT_END && reader->elements->len == 0) {
        message = g_strdup(_("the file holds no XML element"));
    } else {
        g_autofree char *cause = g_strdup(problem->message ? problem->message : "");
        message = g_strdup_printf(_("malformed XML: %s"), g_strchomp(g_strdelimit(cause, "\n", ' ')));
    }
    record_fault(reader, MAX(problem->line, 1), SV_ERROR_INVALID, message);
}

static void parse(SvXmlReader *reader, const char *text, size_t length, const SvProgress *progress)
{
    xmlSAXHandler handler = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .cdataBlock = on_text,
        .internalSubset = on_doctype,
        .serror = (xmlStructuredErrorFunc)on_error,
    };
    xmlInitParser();
    /* Faults of the encoding go to the thread's handler, not the parser's. */
    xmlSetStructuredErrorFunc(reader, handler.serror);
    reader->parser = xmlCreatePushParserCtxt(&handler, reader, NULL, 0, NULL);

    /* With no DOCTYPE, the only entities to substitute are XML's own five. Editors re-encode a file without
     * changing its declaration, so that counts only for text that is not UTF-8 by now. */
    const int encoding_option = g_utf8_validate_len(text, length, NULL) ? XML_PARSE_IGNORE_ENC : 0;
    xmlCtxtUseOptions(reader->parser, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | encoding_option);
    size_t done = 0;
    do {
        const size_t size = MIN(length - done, CHUNK_BYTES);
        xmlParseChunk(reader->parser, text + done, (int)size, done + size == length);
        done += size;
    } while (done < length && !reader->fault &&
             sv_progress_update(progress, (double)done / (double)length, &reader->fault));

    if (reader->elements->len == 0 || reader->open || !reader->parser->wellFormed)
        record_fault(reader, 1, SV_ERROR_INVALID, _("the file is not well-formed XML"));
    g_clear_pointer(&reader->parser->myDoc, xmlFreeDoc);
    g_clear_pointer(&reader->parser, xmlFreeParserCtxt);
    xmlSetStructuredErrorFunc(NULL, NULL);
}

/* XML allows nothing before its declaration, so white space there moves behind it. Lines keep their numbers.
 */
static void move_declaration_first(char *text)
{
    const size_t margin = strspn(text, " \t\n");
    const char *end = g_str_has_prefix(text + margin, "<?xml") ? strstr(text + margin, "?>") : NULL;
    if (margin == 0 || !end)
        return;
    g_autofree char *space = g_strndup(text, margin);
    const size_t length = end + strlen("?>") - (text + margin);
    memmove(text, text + margin, length);
    memcpy(text + length, space, margin);
}

static void free_element(gpointer data)
{
    SvXmlElement *element = data;
    if (element->text)
        g_string_free(element->text, TRUE);
    g_free(element);
}

SvXmlReader *sv_xml_reader_new(GBytes *text, const char *path, const SvProgress *progress, GError **error)
{
    g_autofree char *decoded = sv_text_decode(text, path, error);
    if (!decoded)
        return NULL;
    g_autoptr(SvXmlReader) reader = g_new0(SvXmlReader, 1);
    reader->display_name = g_filename_display_name(path);
    reader->folder = sv_link_folder(path);
    reader->strings = g_string_chunk_new(CHUNK_BYTES);
    reader->elements = g_ptr_array_new_with_free_func(free_element);

    move_declaration_first(decoded);
    parse(reader, decoded, strlen(decoded), progress);
    if (reader->fault) {
        g_propagate_error(error, g_steal_pointer(&reader->fault));
        return NULL;
    }
    return g_steal_pointer(&reader);
}

void sv_xml_reader_free(SvXmlReader *reader)
{
    g_clear_error(&reader->fault);
    g_ptr_array_unref(reader->elements);
    g_string_chunk_free(reader->strings);
    g_free(reader->folder);
    g_free(reader->display_name);
    g_free(reader);
}

SvXmlElement *sv_xml_reader_root(const SvXmlReader *reader)
{
    return reader->elements->pdata[0];
}

static void refuse_unasked(SvXmlElement *element)
{
    if (!element->asked && element->parent)
        sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> is not expected here, in <%s>"), element->name,
                    element->parent->name);
    for (int i = 0; i < element->attribute_count; i++)
        if (!element->attributes[i].asked)
            sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> does not take the attribute “%s”"), element->name,
                        element->attributes[i].name);
    if (element->text && !element->text_asked)
        sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> may not contain text"), element->name);
}

bool sv_xml_reader_finish(SvXmlReader *reader, GError **error)
{
    for (unsigned i = 0; i < reader->elements->len && !reader->fault; i++)
        refuse_unasked(reader->elements->pdata[i]);
    if (reader->fault)
        g_propagate_error(error, g_error_copy(reader->fault));
    return !reader->fault;
}

const char *sv_xml_name(const SvXmlElement *element)
{
    return element->name;
}

static SvXmlElement *find_from(SvXmlElement *element, const char *name)
{
    if (!name)
        return element;
    while (element && strcmp(element->name, name) != 0)
        element = element->next;
    if (element)
        element->asked = true;
    return element;
}

SvXmlElement *sv_xml_first(const SvXmlElement *parent, const char *name)
{
    return find_from(parent->first_child, name);
}

SvXmlElement *sv_xml_next(const SvXmlElement *sibling, const char *name)
{
    return find_from(sibling->next, name);
}

void sv_xml_fail(SvXmlElement *element, SvError code, const char *format, ...)
{
    if (sv_xml_failed(element))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    record_fault(element->reader, element->line, code, message);
}

void sv_xml_fail_below(SvXmlElement *element, size_t lines, SvError code, const char *message)
{
    record_fault(element->reader, lines + element->line + element->blank_lines, code, message);
}

void sv_xml_fail_with(SvXmlElement *element, GError *error)
{
    SvXmlReader *reader = element->reader;
    if (reader->fault)
        g_error_free(error);
    else
        g_propagate_prefixed_error(&reader->fault, error, "%s:%d: ", reader->display_name, element->line);
}

bool sv_xml_failed(const SvXmlElement *element)
{
    return element->reader->fault != NULL;
}

char *sv_xml_place(const SvXmlElement *element)
{
    return g_strdup_printf("%s:%d", element->reader->display_name, element->line);
}

static Attribute *ask(SvXmlElement *element, const char *name)
{
    element->asked = true;
    for (int i = 0; i < element->attribute_count; i++)
        if (strcmp(element->attributes[i].name, name) == 0) {
            element->attributes[i].asked = true;
            return &element->attributes[i];
        }
    return NULL;
}

void sv_xml_reader_allow_version_2(SvXmlReader *reader, SvXmlCalculator *calculator)
{
    reader->calculator = calculator;
}

SvXmlCalculator *sv_xml_calculator(const SvXmlElement *element)
{
    return element->reader->calculator;
}

bool sv_xml_since_version_2(SvXmlElement *element, const char *attribute)
{
    const bool is_there = !attribute || ask(element, attribute);
    if (is_there && !sv_xml_calculator(element))
        sv_xml_fail(element, SV_ERROR_INVALID,
                    attribute ? _("“%s” needs version=\"2\" on <selvage>")
                              : _("<%s> needs version=\"2\" on <selvage>"),
                    attribute ? attribute : element->name);
    return is_there;
}

const char *sv_xml_expression(SvXmlElement *element, const char *name)
{
    const Attribute *attribute = sv_xml_calculator(element) ? ask(element, name) : NULL;
    return attribute && attribute->value[0] == '=' && attribute->value[1] != '=' ? attribute->value + 1
                                                                                 : NULL;
}

const char *sv_xml_keep_expression(SvXmlElement *element, const char *name)
{
    const char *expression = sv_xml_expression(element, name);
    if (expression)
        ask(element, name)->kept = true;
    return expression;
}

void sv_xml_reader_warn_of_expressions(const SvXmlReader *reader, SvLoadReport *report)
{
    for (guint i = 0, count = 0; reader->calculator && i < reader->elements->len && count < MOST_WARNINGS;
         i++) {
        const SvXmlElement *element = reader->elements->pdata[i];
        for (int j = 0; j < element->attribute_count; j++) {
            if (!element->attributes[j].result || element->attributes[j].kept)
                continue;
            g_autofree char *place = sv_xml_place(element);
            g_autofree char *cause = g_strdup_printf(
                _("“%s” of <%s> cannot keep an expression: it is worked out once, and saved as its value"),
                element->attributes[j].name, element->name);
            sv_load_report_warn(report, place, cause);
            count++;
        }
    }
}

const char *sv_xml_string(SvXmlElement *element, const char *name)
{
    Attribute *attribute = ask(element, name);
    SvXmlCalculator *calculator = sv_xml_calculator(element);
    if (!attribute || !calculator || attribute->value[0] != '=')
        return attribute ? attribute->value : NULL;
    if (attribute->value[1] == '=')
        return attribute->value + 1;
    if (!attribute->result) {
        g_autofree char *result = calculator->calculate(calculator, element, name, attribute->value + 1);
        attribute->result = g_string_chunk_insert(element->reader->strings, result ? result : "");
    }
    return attribute->result;
}

const char *sv_xml_text(SvXmlElement *element)
{
    element->asked = element->text_asked = true;
    return element->text ? element->text->str : "";
}

const char *sv_xml_folder(const SvXmlElement *element)
{
    return element->reader->folder;
}
