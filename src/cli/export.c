#include "cli/commands.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "formats/format.h"
#include "output/mesh-export.h"
#include "output/scad-export.h"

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
static bool export_document(const SvInput *input, const char *path, SvTerminal *terminal, GError **error)
{
    if (input->report->uses_time)
        sv_terminal_say(terminal, _("warning: %s"),
                        _("a document cannot follow $t, so it holds the model at one time"));
    if (input->spec.scene.override_rule)
        sv_document_set_root(input->document, with_rule(input->document->root, input->spec.scene.rule));
    return sv_document_save(input->document, path, error);
}

static bool export_mesh(const SvInput *input, const SvOptions *options, SvTerminal *terminal,
                        GPtrArray *warnings, GError **error)
{
    /* A document's own sections are a way of looking at it, and cut nothing here. */
    const SvSolidMeshParams params = {.accuracy = options->accuracy,
                                      .sections = options->sections.count > 0 ? &options->sections : NULL,
                                      .progress = sv_terminal_begin(terminal, _("Exporting"))};
    g_autoptr(SvScene) scene = sv_scene_new(input->document, &input->spec.scene);
    g_autofree char *summary = sv_mesh_export(scene, options->output, &params, warnings, error);
    if (summary)
        sv_terminal_say(terminal, "%s", summary);
    return summary != NULL;
}

bool sv_command_export(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    const char *path = options->output;
    const SvFormat *format = sv_format_require(SV_FORMAT_DOCUMENT | SV_FORMATS_EXPORTED, path, error);
    if (!format)
        return false;
    const bool to_document = format->kind == SV_FORMAT_DOCUMENT, to_scad = format->kind == SV_FORMAT_SCAD;
    if (to_scad && options->sections.count > 0) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("a .scad file cannot be given --section"));
        return false;
    }
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;
    if (to_document)
        return export_document(input, path, terminal, error);
    if (!sv_input_check_output(input, path, error))
        return false;

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool saved = to_scad ? sv_scad_export(input->document, &input->spec.scene, path,
                                                sv_terminal_begin(terminal, _("Exporting")), warnings, error)
                               : export_mesh(input, options, terminal, warnings, error);
    sv_terminal_warn(terminal, warnings);
    return saved;
}
