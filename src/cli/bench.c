#include "base/median.h"
#include "base/suffix.h"
#include "cli/commands.h"
#include "cli/json.h"
#include "formats/format.h"
#include "language/spelling.h"
#include "model/parameters/resolve.h"
#include "model/strips.h"
#include "output/bands.h"
#include "render/framing.h"

static bool varies_document(const SvOptions *options)
{
    return sv_format_find(SV_FORMAT_DOCUMENT, options->input) != NULL;
}

/* As the window does when a parameter is dragged: the file is not read again. */
static SvScene *vary_document(const SvOptions *options, const SvInput *input, const char *definition,
                              GError **error)
{
    g_autoptr(SvDocument) draft = sv_document_copy(input->document);
    if (!sv_parameter_table_define(sv_edit_parameters(draft), definition, error)) {
        (*error)->code = SV_ERROR_USAGE;
        g_prefix_error(error, "%s: --vary: ", options->input);
        return NULL;
    }
    sv_edit_resolve(draft, input->spec.scene.time);
    g_autoptr(GArray) problems = sv_document_list_problems(draft);
    if (problems->len == 0)
        return sv_scene_new(draft, &input->spec.scene);
    g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s: with %s, %s"), options->input, definition,
                g_array_index(problems, SvProblem, 0).cause);
    return NULL;
}

/* The model with the varied variable at this fraction of its way. */
static SvScene *vary(const SvOptions *options, const SvInput *input, double fraction, SvLoadReport *report,
                     GError **error)
{
    g_autoptr(GString) definition = g_string_append_c(g_string_new(options->varied), '=');
    sv_spell_number(definition,
                    options->varied_from + fraction * (options->varied_to - options->varied_from));
    if (varies_document(options))
        return vary_document(options, input, definition->str, error);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < options->definitions->len; i++)
        g_strv_builder_add(builder, options->definitions->pdata[i]);
    g_strv_builder_add(builder, definition->str);
    g_auto(GStrv) definitions = g_strv_builder_end(builder);
    SvLoadOptions load = input->load;
    load.definitions = (const char *const *)definitions;
    g_autoptr(SvDocument) document = sv_load(options->input, &load, report, error);
    return document ? sv_scene_new(document, &input->spec.scene) : NULL;
}

/* Frame -1 warms up. Its value lies between those of the first two frames, so that neither finds its work
 * done. */
static bool time_frames(const SvOptions *options, const SvInput *input, SvPainter *painter,
                        const SvPicture *start, double *milliseconds, SvLoadReport *report,
                        const SvProgress *progress, GError **error)
{
    const int count = options->frame_count;
    g_autofree SvPixel *pixels = g_try_new(SvPixel, (size_t)start->width * start->height);
    if (!pixels) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("a frame of this size does not fit in memory"));
        return false;
    }
    SvPicture picture = *start;
    for (int frame = -1; frame < count; frame++) {
        const gint64 begun = g_get_monotonic_time();
        const double fraction = (frame < 0 ? 0.5 : frame) / MAX(count - 1, 1);
        g_autoptr(SvScene) varied = options->varied ? vary(options, input, fraction, report, error) : NULL;
        if (varied)
            picture.scene = varied;
        else if (options->varied)
            return false;
        else
            picture.viewpoint = sv_viewpoint_turn(&start->viewpoint, 360.0 * frame / count);
        if (!sv_painter_paint(painter, &picture, 0, picture.height, pixels, error))
            return false;
        milliseconds[MAX(frame, 0)] = (double)(g_get_monotonic_time() - begun) / 1000;
        if (!sv_progress_update(progress, (frame + 1.0) / count, error))
            return false;
    }
    return true;
}

static void print_result(const SvEngine *engine, const SvPicture *picture, double *times, int count)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());
    sv_json_add_number(builder, "median_ms", sv_median(times, count));
    sv_json_add_number(builder, "min_ms", times[0]);
    sv_json_add_number(builder, "max_ms", times[count - 1]);
    sv_json_add_integer(builder, "frames", count);
    sv_json_add_integer(builder, "width", picture->width);
    sv_json_add_integer(builder, "height", picture->height);
    sv_json_add_string(builder, "engine", sv_engine_kind_name(engine->kind));
    sv_json_add_string(builder, "method", engine->method);
    sv_json_add_integer(builder, "fragments", (gint64)engine->stats.fragments);
    sv_json_add_integer(builder, "lost_fragments", (gint64)engine->stats.lost_fragments);
    sv_json_add_integer(builder, "geometry_passes", engine->stats.geometry_passes);
    sv_json_add_integer(builder, "iterations", engine->stats.iterations);
    sv_json_add_integer(builder, "fragment_bytes", (gint64)engine->stats.memory);
    sv_json_print(json_builder_end_object(builder));
}

bool sv_command_bench(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    const int count = options->frame_count;
    if (count == 0) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE,
                            _("say how many frames to time, with --frames N"));
        return false;
    }
    if (options->varied && !sv_path_has_suffix(options->input, ".scad") && !varies_document(options)) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("--vary needs a .scad file or a document"));
        return false;
    }
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    g_autoptr(SvPainter) painter = input ? sv_painter_new(&input->spec.engine, error) : NULL;
    if (!painter)
        return false;

    /* The window does this in the background, after its first picture. */
    if (sv_painter_engine(painter)->kind == SV_ENGINE_GL)
        sv_tree_build_strips(input->document->root, sv_terminal_begin(terminal, _("Preparing")));

    /* The document's look is left out, so that only the command line can change what a frame is. */
    SvPicture picture;
    input->spec.turning = true;
    g_autoptr(SvScene) scene = sv_picture_spec_prepare(&input->spec, &picture);
    if (!options->has_samples)
        picture.samples = 1;
    if (!options->has_style)
        picture.look.style = SV_STYLE_SHADED;
    picture.look.occlusion = options->look.occlusion;
    picture.look.ground_shadow = options->look.ground_shadow;

    g_autofree double *milliseconds = g_new(double, count);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    if (!time_frames(options, input, painter, &picture, milliseconds, report,
                     sv_terminal_begin(terminal, _("Timing")), error))
        return false;

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < report->warnings->len; i++)
        g_ptr_array_add(warnings, g_strdup(sv_load_report_warning(report, i)->text));
    sv_add_painter_warnings(painter, warnings);
    sv_terminal_warn(terminal, warnings);
    sv_terminal_end(terminal);
    print_result(sv_painter_engine(painter), &picture, milliseconds, count);
    return true;
}
