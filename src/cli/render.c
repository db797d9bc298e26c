#include "cli/commands.h"
#include "cli/values.h"
#include "formats/format.h"
#include "output/snapshot.h"
#include "render/coplanarity.h"

/* The measures of the picture's own view, which `info --pairs` has no camera for. */
static bool print_coplanarity(const SvPictureSpec *spec, SvTerminal *terminal, GError **error)
{
    SvPicture picture;
    g_autoptr(SvScene) scene = sv_picture_spec_prepare(spec, &picture);
    const SvCamera camera = sv_camera_new(&picture.viewpoint, picture.width, picture.height, scene->bounds);
    const SvProgress *progress = sv_terminal_begin(terminal, _("Measuring"));
    SvCoplanarity measured;
    if (!sv_measure_coplanarity(scene, &picture.sections, &camera, progress, &measured))
        return sv_progress_update(progress, 1, error);

    g_autofree char *fighting = sv_value_format(&measured.fighting, 1, 3),
                    *hits = sv_value_format(&measured.hits, 1, 3);
    sv_terminal_say(terminal, _("C_p %s, R_h %s; the most faces that coincide is %d"), fighting, hits,
                    measured.most_faces);
    return true;
}

static bool check_depth_path(const SvOptions *options, const SvInput *input, GError **error)
{
    g_autofree char *depth = g_canonicalize_filename(options->depth, NULL);
    g_autofree char *picture = g_canonicalize_filename(options->output, NULL);
    if (!g_str_equal(depth, picture))
        return sv_input_check_output(input, options->depth, error);
    g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("-o and --depth must name different files"));
    return false;
}

bool sv_command_render(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    if (!sv_format_require(SV_FORMAT_PICTURE, options->output, error))
        return false;
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input || !sv_input_check_output(input, options->output, error) ||
        (options->depth && !check_depth_path(options, input, error)))
        return false;

    const SvSnapshot snapshot = {.spec = input->spec,
                                 .sheet = options->sheet,
                                 .legend = options->legend,
                                 .depth_path = options->depth};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool saved = sv_snapshot_save(&snapshot, options->output,
                                        sv_terminal_begin(terminal, _("Rendering")), warnings, error);
    sv_terminal_warn(terminal, warnings);
    if (saved && sv_style_info(input->document->look.style)->findings == SV_STYLE_LISTS_FLUSH_PAIRS &&
        !options->sheet)
        return print_coplanarity(&input->spec, terminal, error);
    return saved;
}
