#include "formats/load.h"

#include "base/suffix.h"
#include "formats/csg/csg-file.h"
#include "formats/document/document-file.h"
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

static SvNode *read_tree(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error)
{
    if (sv_path_has_suffix(path, ".scad"))
        return sv_scad_file_read(path, options, report, error);
    if (sv_path_has_suffix(path, ".csg"))
        return sv_csg_file_read(path, options->progress, report, error);
    if (sv_mesh_file_has_suffix(path))
        return under_union(sv_mesh_file_read(path, options->progress, report, error));
    sv_file_error(error, SV_ERROR_INVALID, path, 0, "%s",
                  _("the name does not end in .selvage, .scad, .csg, .stl, .obj, .ply, .off or .3mf"));
    return NULL;
}

SvDocument *sv_load(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error)
{
    static const SvLoadOptions defaults = {0};
    options = options ? options : &defaults;
    sv_load_report_depend(report, path);

    if (sv_path_has_suffix(path, ".selvage")) {
        g_autoptr(GBytes) text = sv_file_read(path, error);
        return text ? sv_document_parse(text, path, options->progress, report, error) : NULL;
    }
    SvNode *root = read_tree(path, options, report, error);
    if (!root)
        return NULL;
    SvDocument *document = sv_document_new();
    sv_document_set_root(document, root);
    return document;
}
