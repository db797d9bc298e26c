#include "formats/document/document-file.h"

#include "base/atomic-file.h"
#include "formats/document/parameter-xml.h"
#include "formats/document/tree-xml.h"
#include "formats/document/view-xml.h"
#include "model/parameters/resolve.h"

#include <string.h>

enum {
    FORMAT_VERSION = 2 /* the newest */
};

static int read_version(SvXmlElement *root)
{
    int version = FORMAT_VERSION;
    if (strcmp(sv_xml_name(root), "selvage") != 0)
        sv_xml_fail(root, SV_ERROR_INVALID, _("this is not a Selvage document: it begins with <%s>"),
                    sv_xml_name(root));
    else if (sv_xml_require(root, "version"))
        sv_xml_integer(root, "version", 1, G_MAXINT, &version);
    if (version > FORMAT_VERSION)
        sv_xml_fail(
            root, SV_ERROR_INVALID,
            _("the document has format version %d, which needs a newer Selvage; this one reads version %d"),
            version, FORMAT_VERSION);
    return version;
}

SvDocument *sv_document_parse(GBytes *text, const char *path, const SvLoadOptions *options,
                              SvLoadReport *report, GError **error)
{
    const SvProgress *progress = options ? options->progress : NULL;
    if (!sv_tree_xml_check_size(text, path, error))
        return NULL;
    g_autoptr(SvXmlReader) reader = sv_xml_reader_new(text, path, progress, error);
    if (!reader)
        return NULL;
    SvXmlElement *root = sv_xml_reader_root(reader);
    g_autoptr(SvDocument) document = sv_document_new();
    g_autoptr(SvCalculator) calculator = sv_calculator_new(document->parameters);
    if (read_version(root) >= 2)
        sv_xml_reader_allow_version_2(reader, &calculator->base);
    sv_parameters_xml_read(root, calculator, options ? options->definitions : NULL, report);
    sv_xml_number(root, "tolerance", SV_NOT_NEGATIVE, &document->tolerance);
    sv_view_xml_read(root, document);
    sv_document_set_root(document, sv_tree_xml_read(root, progress, report));
    if (!sv_xml_reader_finish(reader, error))
        return NULL;
    sv_xml_reader_warn_of_expressions(reader, report);
    return sv_document_resolve(document, INFINITY);
}

static SvXmlWriter *write_document(const SvDocument *unresolved, const char *path)
{
    g_autoptr(SvDocument) document = sv_document_resolve(unresolved, INFINITY);
    SvXmlWriter *writer = sv_xml_writer_new(path);
    sv_xml_open(writer, "selvage");
    sv_xml_put_version(writer);
    if (document->tolerance > 0)
        sv_xml_put_number(writer, "tolerance", document->tolerance);
    sv_tree_xml_write(writer, document);
    sv_view_xml_write(writer, document);
    sv_xml_close(writer);
    return writer;
}

GBytes *sv_document_serialise(const SvDocument *document, const char *path)
{
    return sv_xml_writer_finish(write_document(document, path));
}

bool sv_document_save(const SvDocument *document, const char *path, GError **error)
{
    SvXmlWriter *writer = write_document(document, path);
    const bool sound = sv_xml_writer_is_sound(writer);
    g_autoptr(GBytes) text = sv_xml_writer_finish(writer);
    if (!sound) {
        g_autofree char *name = g_filename_display_name(path);
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID,
                    _("%s: the document was not saved, because one of its numbers is too large or undefined"),
                    name);
        return false;
    }
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    fwrite(g_bytes_get_data(text, NULL), 1, g_bytes_get_size(text), sv_atomic_file_stream(file));
    return sv_atomic_file_commit(file, error);
}
