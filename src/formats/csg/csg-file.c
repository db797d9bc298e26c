#include "formats/csg/csg-file.h"

#include "formats/csg/conversion.h"
#include "formats/csg/csg-parse.h"
#include "formats/text.h"
#include "model/tree.h"

SvNode *sv_csg_convert_tree(const SvCsgTree *tree, const SvCsgSource *source, GError **error)
{
    g_auto(SvConversion) conversion = sv_conversion_start(tree, source);
    sv_csg_find_facts(&conversion);
    sv_csg_make_leaves(&conversion);
    g_autoptr(SvNode) root = sv_csg_convert(&conversion);
    if (conversion.error) {
        g_propagate_error(error, g_steal_pointer(&conversion.error));
        return NULL;
    }
    if (!sv_tree_is_within_limits(root)) {
        sv_file_error(error, SV_ERROR_LIMIT, source->path, 0,
                      _("the tree has more than %d leaves, or is nested more than %d deep"), SV_MAX_LEAVES,
                      SV_MAX_NESTING);
        return NULL;
    }
    return g_steal_pointer(&root);
}

SvNode *sv_csg_read(const char *text, const SvCsgSource *source, GError **error)
{
    g_autoptr(SvCsgTree) tree = sv_csg_parse(text, source, error);
    return tree ? sv_csg_convert_tree(tree, source, error) : NULL;
}

SvNode *sv_csg_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error)
{
    g_autofree char *text = sv_text_read(path, error);
    if (!text)
        return NULL;
    if (!*text) {
        /* OpenSCAD writes a line break even for an empty model, so this is a failed export. */
        sv_file_error(error, SV_ERROR_INVALID, path, 0, _("the file is empty"));
        return NULL;
    }
    return sv_csg_read(text,
                       &(SvCsgSource){.path = path,
                                      .openscad = options->openscad,
                                      .cache = options->cache,
                                      .progress = options->progress,
                                      .report = report},
                       error);
}
