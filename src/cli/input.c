#include "cli/input.h"

#include "base/error.h"
#include "base/suffix.h"
#include "evaluation/evaluation.h"
#include "formats/format.h"
#include "formats/openscad/scad-file.h"
#include "model/parameters/table.h"
#include "model/tree.h"
#include "output/mesh-sequence.h"

#include <glib/gstdio.h>

static void apply_look(const SvOptions *options, SvLook *look)
{
    const SvLook *given = &options->look;
    if (options->has_style)
        look->style = given->style;
    if (options->has_background)
        look->background = given->background;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (!isnan(given->lines.widths[kind]))
            look->lines.widths[kind] = given->lines.widths[kind];
    if (given->lines.ridge_degrees > 0)
        look->lines.ridge_degrees = given->lines.ridge_degrees;
    if (given->lines.valley_degrees > 0)
        look->lines.valley_degrees = given->lines.valley_degrees;
    if (given->slice_count > 0)
        look->slice_count = given->slice_count;
    look->tint_cuts |= given->tint_cuts;
    look->show_trimmed |= given->show_trimmed;
    look->occlusion |= given->occlusion;
    look->ground_shadow |= given->ground_shadow;
}

static void apply_sections(const SvOptions *options, SvDocument *document)
{
    document->sections.cutaway |= options->sections.cutaway;
    if (options->sections.count == 0 && !options->no_sections)
        return;
    document->sections = options->sections;
    for (int i = 0; i < SV_MAX_SECTIONS; i++)
        g_clear_pointer(&document->section_tracks[i], sv_track_unref);
}

static bool choose_view(const SvOptions *options, const SvDocument *document, SvAim *aim, GError **error)
{
    const SvNamedView *saved = sv_document_find_view(document, options->view);
    if (saved)
        *aim = (SvAim){.viewpoint = saved->viewpoint, .fit = SV_FIT_NOTHING};
    if (saved || sv_aim_standard(options->view, aim))
        return true;

    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < document->view_count; i++)
        g_string_append_printf(names, "%s, ", document->views[i].name);
    g_string_append(names, "default, front, back, left, right, top, bottom, isometric");
    g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("%s has no view “%s”; it has: %s"), options->input,
                options->view, names->str);
    return false;
}

static void apply_position(const SvOptions *options, SvAim *aim)
{
    SvViewpoint *viewpoint = &aim->viewpoint;
    const bool placed = aim->fit == SV_FIT_NOTHING;
    if (options->has_target) {
        const SvVec3 back = sv_vec3_sub(viewpoint->eye, viewpoint->target);
        viewpoint->target = options->viewpoint.target;
        viewpoint->eye = sv_vec3_add(viewpoint->target, back);
        aim->fit = placed ? SV_FIT_NOTHING : SV_FIT_DISTANCE;
    }
    if (options->has_eye) {
        viewpoint->eye = options->viewpoint.eye;
        const bool aimed =
            options->has_target || (placed && !sv_vec3_equal(viewpoint->eye, viewpoint->target));
        aim->fit = aimed ? SV_FIT_NOTHING : SV_FIT_TARGET;
        if (!placed)
            viewpoint->ortho_height = 0;
    }
}

static void apply_projection(const SvOptions *options, SvAim *aim)
{
    SvViewpoint *viewpoint = &aim->viewpoint;
    if (options->viewpoint.fov > 0) {
        viewpoint->fov = options->viewpoint.fov;
        viewpoint->ortho_height = 0;
    } else if (options->orthographic) {
        aim->keep_height = options->viewpoint.ortho_height > 0;
        viewpoint->ortho_height = aim->keep_height ? options->viewpoint.ortho_height : 1;
        if (!aim->keep_height && aim->fit == SV_FIT_NOTHING)
            aim->fit = SV_FIT_DISTANCE;
    }
}

/* Each option changes its own part of the view: the one named, else the document's, else the default. A whole
 * camera on the command line owes nothing to the document's. */
static bool apply_camera(const SvOptions *options, SvPictureSpec *spec, GError **error)
{
    if (!options->view && !options->has_eye && !options->has_target && !options->orthographic &&
        !(options->viewpoint.fov > 0))
        return true;

    if (!options->has_eye || !options->has_target)
        spec->aim = sv_picture_spec_aim(spec);
    spec->document_camera = false;
    if (options->view && !choose_view(options, spec->document, &spec->aim, error))
        return false;
    apply_position(options, &spec->aim);
    apply_projection(options, &spec->aim);
    return true;
}

static void find_named(const SvNode *node, const char *name, GArray *ids)
{
    if (g_strcmp0(node->name, name) == 0)
        g_array_append_val(ids, node->id);
    else
        for (size_t i = 0; i < node->child_count; i++)
            find_named(node->children[i], name, ids);
}

static bool apply_only(const SvOptions *options, SvInput *input, GError **error)
{
    GArray *ids = input->only;
    for (guint i = 0; i < options->only->len; i++) {
        const char *name = options->only->pdata[i];
        const guint before = ids->len;
        find_named(input->document->root, name, ids);
        if (ids->len == before) {
            g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("%s has no node named “%s”"), options->input,
                        name);
            return false;
        }
    }
    input->spec.scene.only = (const SvNodeId *)ids->data;
    input->spec.scene.only_count = ids->len;
    return true;
}

/* Computes the recipes, which the document's cache then keeps. A command does not go on without a part. */
static bool evaluate(const SvInput *input, const SvProgress *progress, SvTerminal *terminal, GError **error)
{
    if (!sv_tree_has_recipes(input->document->root) && sv_parameter_count(input->document->parameters) == 0)
        return true;
    SvSceneParams params = input->spec.scene;
    params.progress = progress;
    g_autoptr(SvScene) scene = sv_scene_new(input->document, &params);
    if (!scene)
        return sv_progress_update(progress, 1, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    for (size_t i = 0; i < scene->note_count; i++)
        if (!scene->notes[i].is_fault)
            g_ptr_array_add(warnings, scene->notes[i].text);
    sv_terminal_warn(terminal, warnings);
    return sv_scene_check(scene, error);
}

static SvLoadOptions load_options(const SvOptions *options)
{
    const double time = options->spec.scene.time;
    const bool measures =
        (options->command & (SV_COMMAND_EXPORT | SV_COMMAND_INFO)) ||
        (options->command == SV_COMMAND_ANIMATE && sv_mesh_sequence_takes_path(options->output));
    return (SvLoadOptions){
        .definitions = (const char *const *)options->definitions->pdata,
        .animation_time = isfinite(time) ? MIN(time / SV_SCAD_SECONDS, 1) : 0,
        .preview = measures ? SV_PREVIEW_OFF : SV_PREVIEW_IF_EMPTY,
        .parameter_set = options->parameter_set,
        .parameter_file = options->parameter_file,
        .openscad = options->openscad,
        .sources = sv_source_cache_new(),
    };
}

static void remark_on_source(const SvOptions *options, const SvDocument *document, SvLoadReport *report)
{
    const char *path = options->input;
    if (!sv_path_has_suffix(path, ".scad")) {
        if (options->definitions->len > 0 && !sv_format_find(SV_FORMAT_DOCUMENT, path))
            sv_load_report_warn(report, path, _("-D has no effect but on a .scad file or a document"));
        if (options->parameter_set)
            sv_load_report_warn(report, path, _("-P has no effect but on a .scad file"));
    } else if (document && report->only_in_preview) {
        sv_load_report_warn(
            report, path,
            _("the model exists only under $preview, and is shown with it; an export would be empty"));
    } else if (document && document->root->child_count == 0) {
        sv_load_report_warn(report, path,
                            report->uses_preview ? _("the model is empty; it may need -D '$preview=true'")
                                                 : _("the model is empty"));
    }
}

static SvInput *input_new(const SvOptions *options)
{
    SvInput *input = g_new0(SvInput, 1);
    input->report = sv_load_report_new();
    input->only = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    input->load = load_options(options);
    return input;
}

static void print_report(const SvLoadReport *report, SvTerminal *terminal)
{
    for (guint i = 0; i < report->echoes->len; i++)
        sv_terminal_say(terminal, "%s", (const char *)report->echoes->pdata[i]);
    g_autoptr(GPtrArray) warnings = sv_load_report_list_texts(report);
    sv_terminal_warn(terminal, warnings);
}

SvInput *sv_input_evaluate(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvInput) input = input_new(options);
    SvLoadOptions load = input->load;
    load.progress = sv_terminal_begin(terminal, _("Reading"));
    sv_load_report_depend(input->report, options->input);
    input->tree = sv_scad_evaluate(NULL, options->input, &load, input->report, error);
    print_report(input->report, terminal);
    return input->tree ? g_steal_pointer(&input) : NULL;
}

SvInput *sv_input_load(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvInput) input = input_new(options);
    SvLoadOptions load = input->load;
    load.progress = sv_terminal_begin(terminal, _("Reading"));
    g_autoptr(SvDocument) loaded = sv_load(options->input, &load, input->report, error);
    remark_on_source(options, loaded, input->report);
    print_report(input->report, terminal);
    if (!loaded)
        return NULL;

    input->document = sv_document_copy(loaded);
    input->load.cache = input->document->cache;
    input->load.preview = input->report->only_in_preview ? SV_PREVIEW_ON : SV_PREVIEW_OFF;
    input->load.cache = input->document->cache;
    apply_look(options, &input->document->look);
    apply_sections(options, input->document);
    input->spec = options->spec;
    input->spec.document = input->document;
    return apply_camera(options, &input->spec, error) && evaluate(input, load.progress, terminal, error) &&
                   apply_only(options, input, error)
               ? g_steal_pointer(&input)
               : NULL;
}

void sv_input_free(SvInput *input)
{
    g_clear_pointer(&input->document, sv_document_unref);
    g_clear_pointer(&input->tree, sv_csg_tree_free);
    sv_source_cache_unref(input->load.sources);
    sv_load_report_free(input->report);
    g_array_unref(input->only);
    g_free(input);
}

bool sv_input_check_output(const SvInput *input, const char *path, GError **error)
{
    const GPtrArray *sources = input->report->dependencies;
    GStatBuf output, source;
    if (g_stat(path, &output) != 0)
        return true;
    for (guint i = 0; i < sources->len; i++)
        if (g_stat(sources->pdata[i], &source) == 0 && source.st_dev == output.st_dev &&
            source.st_ino == output.st_ino) {
            g_set_error(error, SV_ERROR, SV_ERROR_INVALID,
                        _("%s: the model is read from this file, so it is not overwritten"), path);
            return false;
        }
    return true;
}
