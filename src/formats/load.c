#include "formats/load.h"

#include "formats/csg/csg-file.h"
#include "formats/document/document-file.h"
#include "formats/drawing/drawing-node.h"
#include "formats/format.h"
#include "formats/mesh/mesh-file.h"
#include "formats/openscad/scad-file.h"
#include "formats/text.h"

/* A document's root is a union. Takes over `node`, and passes NULL on. */
static SvNode *under_union(SvNode *node)
{
    if (!node)
        return NULL;
    SvNode *root = sv_node_new(SV_NODE_UNION);
    sv_node_append(root, node);
    return root;
}

static SvNode *read_tree(SvFormatSet kind, const char *path, const SvLoadOptions *options,
                         SvLoadReport *report, GError **error)
{
    if (kind == SV_FORMAT_SCAD)
        return sv_scad_file_read(path, options, report, error);
    if (kind == SV_FORMAT_CSG)
        return sv_csg_file_read(path, options, report, error);
    if (kind != SV_FORMAT_MESH)
        return under_union(
            sv_linked_node_new(kind == SV_FORMAT_DRAWING ? SV_NODE_DRAWING : SV_NODE_HEIGHT_MAP, path,
                               options->progress, report, error));
    return under_union(sv_mesh_file_read(path, options->progress, report, error));
}

static SvDocument *read_document(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                                 GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMATS_LOADED, path, error);
    if (!format)
        return NULL;
    if (format->kind == SV_FORMAT_DOCUMENT) {
        g_autoptr(GBytes) text = sv_file_read(path, error);
        return text ? sv_document_parse(text, path, options, report, error) : NULL;
    }
    SvNode *root = read_tree(format->kind, path, options, report, error);
    if (!root)
        return NULL;
    SvDocument *document = sv_document_new();
    sv_document_set_root(document, root);
    if (report->has_viewpoint) {
        document->has_viewpoint = true;
        document->viewpoint = report->viewpoint;
    }
    return document;
}

SvDocument *sv_load(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error)
{
    g_autoptr(SvLoadReport) unread = report ? NULL : sv_load_report_new();
    report = report ? report : unread;
    SvLoadOptions settled = options ? *options : (SvLoadOptions){0};
    g_autoptr(SvCache) cache = settled.cache ? sv_cache_ref(settled.cache) : sv_cache_new();
    settled.cache = cache;
    sv_load_report_depend(report, path);
    SvDocument *document = read_document(path, &settled, report, error);
    if (document)
        sv_document_set_cache(document, cache);
    return document;
}
