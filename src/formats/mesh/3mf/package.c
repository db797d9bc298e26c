#include "formats/mesh/3mf/package.h"

#include "base/limits.h"
#include "formats/text.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>
#include <zip.h>

enum {
    /* Real meshes shrink about sixfold, and deflate can reach a thousandfold. */
    MOST_EXPANSION = 200,
    ALWAYS_ALLOWED_BYTES = 32 << 20,
    DEEPEST_ELEMENT = 64,
    ATTRIBUTE_FIELDS = 5, /* name, prefix, namespace, value, end of the value */
};

struct SvPackage {
    GBytes *bytes;
    zip_t *archive;
    const char *path;
    const SvProgress *progress;
    uint64_t allowance; /* the bytes that may still be unpacked */
};

typedef struct {
    const SvPackage *package;
    zip_file_t *file;
    uint64_t size, unpacked;
    xmlParserCtxt *parser;
    SvTagHandler handler;
    gpointer reader;
    const char *where;
    int depth;
    GString *text_sink; /* NULL while text is skipped */
    GError *error;
} Parse;

const char *sv_tag_peek(const SvTag *element, const char *space, const char *name, size_t *length)
{
    for (int i = 0; i < element->attribute_count; i++) {
        const char *const *fields = element->attributes + ATTRIBUTE_FIELDS * i;
        if (strcmp(fields[0], name) == 0 && g_strcmp0(fields[2], space) == 0) {
            *length = fields[4] - fields[3];
            return fields[3];
        }
    }
    return NULL;
}

char *sv_tag_copy(const SvTag *element, const char *space, const char *name)
{
    size_t length;
    const char *value = sv_tag_peek(element, space, name, &length);
    if (!value)
        return NULL;
    /* This is the one reference that libxml2 leaves in a value. */
    GString *copy = g_string_new_len(value, (gssize)length);
    g_string_replace(copy, "&#38;", "&", 0);
    return g_string_free(copy, false);
}

bool sv_tag_has_value(const SvTag *element, const char *name, const char *value)
{
    size_t length;
    const char *found = sv_tag_peek(element, NULL, name, &length);
    return found && length == strlen(value) && memcmp(found, value, length) == 0;
}

const char *sv_tag_namespace(const SvTag *element, const char *prefix)
{
    for (int i = 0; i < element->namespace_count; i++)
        if (g_strcmp0(element->namespaces[2 * i], prefix) == 0)
            return element->namespaces[2 * i + 1];
    return NULL;
}

void sv_tag_collect_text(const SvTag *element, GString *text)
{
    *element->text_sink = text;
}

SvPackage *sv_package_open(GBytes *bytes, const char *path, const SvProgress *progress, GError **error)
{
    size_t size;
    const void *data = g_bytes_get_data(bytes, &size);
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(data, size, false, &cause);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!archive) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0,
                      _("the file is truncated, or is not a ZIP archive (%s)"), zip_error_strerror(&cause));
        zip_source_free(source);
        zip_error_fini(&cause);
        return NULL;
    }
    zip_error_fini(&cause);
    SvPackage *package = g_new(SvPackage, 1);
    *package = (SvPackage){g_bytes_ref(bytes), archive, path, progress,
                           CLAMP((uint64_t)size * MOST_EXPANSION, ALWAYS_ALLOWED_BYTES, SV_MAX_FILE_BYTES)};
    return package;
}

void sv_package_free(SvPackage *package)
{
    zip_discard(package->archive);
    g_bytes_unref(package->bytes);
    g_free(package);
}

static zip_int64_t locate_part(SvPackage *package, const char *part)
{
    part += *part == '/';
    zip_int64_t index = zip_name_locate(package->archive, part, 0);
    if (index < 0)
        index = zip_name_locate(package->archive, part, ZIP_FL_NOCASE);
    g_autofree char *unescaped = index < 0 ? g_uri_unescape_string(part, NULL) : NULL;
    return unescaped ? zip_name_locate(package->archive, unescaped, ZIP_FL_NOCASE) : index;
}

bool sv_package_has_part(SvPackage *package, const char *part)
{
    return locate_part(package, part) >= 0;
}

char *sv_package_read_text(SvPackage *package, const char *part, size_t most)
{
    const zip_int64_t index = locate_part(package, part);
    zip_file_t *file = index < 0 ? NULL : zip_fopen_index(package->archive, index, 0);
    if (!file)
        return NULL;
    g_autofree char *text = g_malloc(most);
    const zip_int64_t length = zip_fread(file, text, most);
    zip_fclose(file);
    return length < 0 ? NULL : g_strndup(text, length);
}

static int unpack(void *context, char *buffer, int capacity)
{
    Parse *parse = context;
    if (parse->error || !sv_progress_update(parse->package->progress,
                                            (double)parse->unpacked / MAX(parse->size, 1), &parse->error))
        return 0;
    const zip_int64_t count = zip_fread(parse->file, buffer, capacity);
    if (count < 0)
        return sv_file_error(&parse->error, SV_ERROR_INVALID, parse->where, 0,
                             _("the archive is damaged (%s)"), zip_file_strerror(parse->file));
    parse->unpacked += count;
    if (parse->unpacked > parse->size)
        return sv_file_error(&parse->error, SV_ERROR_INVALID, parse->where, 0,
                             _("the part expands beyond the size that the archive states"));
    return (int)count;
}

static void start_element(void *context, const xmlChar *name, const xmlChar *prefix G_GNUC_UNUSED,
                          const xmlChar *space, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int defaulted_count G_GNUC_UNUSED, const xmlChar **attributes)
{
    Parse *parse = context;
    const SvTag element = {.name = (const char *)name,
                           .space = space ? (const char *)space : "",
                           .depth = parse->depth++,
                           .where = parse->where,
                           .line = MAX(xmlSAX2GetLineNumber(parse->parser), 0),
                           .attributes = (const char *const *)attributes,
                           .namespaces = (const char *const *)namespaces,
                           .attribute_count = attribute_count,
                           .namespace_count = namespace_count,
                           .text_sink = &parse->text_sink};
    parse->text_sink = NULL;
    if (!parse->error && element.depth > DEEPEST_ELEMENT)
        sv_file_error(&parse->error, SV_ERROR_LIMIT, parse->where, element.line,
                      _("elements nest deeper than the limit of %d"), DEEPEST_ELEMENT);
    if (parse->error || !parse->handler(&element, parse->reader, &parse->error))
        xmlStopParser(parse->parser);
}

static void end_element(void *context, const xmlChar *name G_GNUC_UNUSED, const xmlChar *prefix G_GNUC_UNUSED,
                        const xmlChar *space G_GNUC_UNUSED)
{
    Parse *parse = context;
    parse->depth--;
    parse->text_sink = NULL;
}

static void take_text(void *context, const xmlChar *text, int length)
{
    const Parse *parse = context;
    if (parse->text_sink)
        g_string_append_len(parse->text_sink, (const char *)text, length);
}

static void refuse_doctype(void *context, const xmlChar *name G_GNUC_UNUSED,
                           const xmlChar *public_id G_GNUC_UNUSED, const xmlChar *system_id G_GNUC_UNUSED)
{
    Parse *parse = context;
    if (!parse->error)
        sv_file_error(&parse->error, SV_ERROR_INVALID, parse->where,
                      MAX(xmlSAX2GetLineNumber(parse->parser), 0),
                      _("a DOCTYPE and its XML entities are not allowed"));
    xmlStopParser(parse->parser);
}

static void note_error(void *context, xmlError *cause)
{
    Parse *parse = context;
    if (parse->error || cause->level != XML_ERR_FATAL)
        return;
    g_autofree char *message = g_strdup(cause->message ? cause->message : "");
    sv_file_error(&parse->error, SV_ERROR_INVALID, parse->where, MAX(cause->line, 0),
                  _("the XML is malformed: %s"), g_strdelimit(g_strstrip(message), "\n", ' '));
}

static void run_parser(Parse *parse)
{
    /* Newer versions of libxml2 pass the error as const. */
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = start_element,
                            .endElementNs = end_element,
                            .characters = take_text,
                            .internalSubset = refuse_doctype,
                            .serror = (xmlStructuredErrorFunc)note_error};
    xmlInitParser();
    /* Faults of the encoding go to the thread's handler, not the parser's. */
    xmlSetStructuredErrorFunc(parse, events.serror);
    parse->parser = xmlCreateIOParserCtxt(&events, parse, unpack, NULL, parse, XML_CHAR_ENCODING_NONE);
    if (!parse->parser)
        g_error("No memory for an XML parser");
    xmlCtxtUseOptions(parse->parser, XML_PARSE_NONET);
    if (xmlParseDocument(parse->parser) != 0 && !parse->error)
        sv_file_error(&parse->error, SV_ERROR_INVALID, parse->where, 0, _("the XML is malformed"));
    xmlFreeDoc(parse->parser->myDoc);
    xmlFreeParserCtxt(parse->parser);
    xmlSetStructuredErrorFunc(NULL, NULL);
}

bool sv_package_parse(SvPackage *package, const char *part, SvTagHandler handler, gpointer reader,
                      GError **error)
{
    const zip_int64_t index = locate_part(package, part);
    zip_stat_t status;
    if (index < 0 || zip_stat_index(package->archive, index, 0, &status) != 0)
        return sv_file_error(error, SV_ERROR_INVALID, package->path, 0, _("the archive has no part “%s”"),
                             part);
    if (status.size > package->allowance)
        return sv_file_error(error, SV_ERROR_LIMIT, package->path, 0,
                             _("the archive expands past the limit of %d times its size, or %d GiB"),
                             MOST_EXPANSION, (int)(SV_MAX_FILE_BYTES >> 30));
    package->allowance -= status.size;

    g_autofree char *where = g_strdup_printf("%s: %s", package->path, part + (*part == '/'));
    Parse parse = {
        .package = package, .size = status.size, .handler = handler, .reader = reader, .where = where};
    parse.file = zip_fopen_index(package->archive, index, 0);
    if (!parse.file)
        return sv_file_error(error, SV_ERROR_INVALID, where, 0, _("the part cannot be unpacked (%s)"),
                             zip_strerror(package->archive));
    run_parser(&parse);
    zip_fclose(parse.file);
    if (parse.error)
        g_propagate_error(error, parse.error);
    return parse.error == NULL;
}
