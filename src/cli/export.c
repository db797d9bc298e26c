#include "base/error.h"
#include "cli/commands.h"
#include "evaluation/attachments.h"
#include "evaluation/fusing.h"
#include "formats/csg/csg-print.h"
#include "formats/document/document-file.h"
#include "formats/format.h"
#include "output/model-export.h"

static SvNode *with_rule(const SvNode *node, SvRule rule)
{
    SvNode *copy = sv_node_copy(node);
    if (sv_node_is_leaf(copy))
        copy->rule = rule;
    for (size_t i = 0; i < copy->child_count; i++) {
        g_autoptr(SvNode) shared = copy->children[i];
        copy->children[i] = with_rule(shared, rule);
    }
    return copy;
}

/* A document keeps its whole animation, whatever the time. */
static bool export_document(const SvInput *input, const SvModelExport *export, SvTerminal *terminal,
                            GError **error)
{
    if (input->report->uses_time)
        sv_terminal_say(terminal, _("warning: %s"),
                        _("a document cannot follow $t, so it holds the model at one time"));
    g_autoptr(SvDocument) document =
        sv_document_new_followed_excerpt(export->document, &export->scene, error);
    if (!document)
        return false;
    if (export->scene.override_rule)
        sv_document_set_root(document, with_rule(document->root, export->scene.rule));
    sv_document_fuse_all(document);
    return sv_document_save(document, export->path, error);
}

static const char *find_conflict(const SvOptions *options, const SvFormat *format)
{
    if ((format->kind & SV_FORMATS_OPENSCAD) && options->sections.count > 0)
        return _("a .scad or .csg file cannot be given --section");
    if (format->kind == SV_FORMAT_DRAWING && options->sections.count > 1)
        return _("a drawing takes one --section");
    if (format->kind == SV_FORMAT_DOCUMENT && options->parts)
        return _("a document cannot be given --parts");
    return NULL;
}

static bool run_export(const SvInput *input, const SvModelExport *export, SvTerminal *terminal,
                       GError **error)
{
    g_auto(GStrv) paths = sv_model_export_list_paths(export);
    for (char **path = paths; *path; path++)
        if (!sv_input_check_output(input, *path, error))
            return false;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *summary =
        sv_model_export_run(export, sv_terminal_begin(terminal, _("Exporting")), warnings, error);
    if (summary && *summary)
        sv_terminal_say(terminal, "%s", summary);
    sv_terminal_warn(terminal, warnings);
    return summary != NULL;
}

/* The tree of a whole .scad needs no document. */
static bool wants_own_tree(const SvOptions *options, const SvFormat *format)
{
    return format->kind == SV_FORMAT_CSG && sv_format_find(SV_FORMAT_SCAD, options->input) &&
           !options->parts && options->only->len == 0 && !options->spec.scene.override_rule &&
           !options->openscad;
}

static bool export_own_tree(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvInput) input = sv_input_evaluate(options, terminal, error);
    return input && sv_input_check_output(input, options->output, error) &&
           sv_csg_save(input->tree, options->output, sv_terminal_begin(terminal, _("Exporting")), error);
}

bool sv_command_export(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    const SvFormat *format =
        sv_format_require(SV_FORMAT_DOCUMENT | SV_FORMATS_EXPORTED, options->output, error);
    if (!format)
        return false;
    const char *conflict = find_conflict(options, format);
    if (conflict) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, conflict);
        return false;
    }
    if (wants_own_tree(options, format))
        return export_own_tree(options, terminal, error);
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;

    /* A document's own sections are a way of looking at it, and cut no mesh. */
    SvModelExport export = {
        .document = input->document,
        .scene = input->spec.scene,
        .path = options->output,
        .separate_parts = options->parts,
        .sections = format->kind == SV_FORMAT_DRAWING
                        ? sv_document_sections(input->document, input->spec.scene.time)
                        : options->sections,
        .accuracy = options->accuracy,
    };
    return (format->kind == SV_FORMAT_DOCUMENT ? export_document : run_export)(input, &export, terminal,
                                                                               error);
}
