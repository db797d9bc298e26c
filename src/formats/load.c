#include "formats/load.h"

#include "base/suffix.h"
#include "formats/csg/csg-file.h"
#include "formats/document/document-file.h"
#include "formats/mesh/mesh-file.h"
#include "formats/openscad/scad-file.h"
#include "formats/text.h"

enum {
    MOST_WARNINGS = 1000 /* a faulty loop in a model warns on every turn */
};

SvLoadReport *sv_load_report_new(void)
{
    SvLoadReport *report = g_new0(SvLoadReport, 1);
    report->warnings = g_ptr_array_new_with_free_func(g_free);
    report->echoes = g_ptr_array_new_with_free_func(g_free);
    report->dependencies = g_ptr_array_new_with_free_func(g_free);
    return report;
}

void sv_load_report_free(SvLoadReport *report)
{
    g_ptr_array_unref(report->warnings);
    g_ptr_array_unref(report->echoes);
    g_ptr_array_unref(report->dependencies);
    g_free(report);
}

static void add_once(GPtrArray *strings, char *string)
{
    if (g_ptr_array_find_with_equal_func(strings, string, g_str_equal, NULL))
        g_free(string);
    else
        g_ptr_array_add(strings, string);
}

void sv_load_report_warn(SvLoadReport *report, const char *path, const char *cause)
{
    if (!report || report->warnings->len > MOST_WARNINGS)
        return;
    if (report->warnings->len == MOST_WARNINGS)
        cause = _("there are more warnings");
    g_autofree char *warning = g_strdup_printf("%s: %s", path, cause);
    add_once(report->warnings, g_utf8_make_valid(warning, -1));
}

void sv_load_report_depend(SvLoadReport *report, const char *path)
{
    if (report)
        add_once(report->dependencies, g_canonicalize_filename(path, NULL));
}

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
