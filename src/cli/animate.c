#include "base/error.h"
#include "cli/commands.h"
#include "output/film.h"
#include "output/mesh-sequence.h"

static SvAnimation animation_of(const SvOptions *options, const SvInput *input)
{
    SvAnimation animation = sv_animation_default();
    animation.scad_path = input->report->uses_time ? options->input : NULL;
    animation.scad_options = input->load;
    if (options->fps > 0)
        animation.fps = options->fps;
    if (options->has_range) {
        animation.first_frame = options->first_frame;
        animation.last_frame = options->last_frame;
    }
    return animation;
}

static bool save_film(const SvOptions *options, const SvInput *input, SvTerminal *terminal,
                      GPtrArray *warnings, GError **error)
{
    const SvFilm film = {input->spec, animation_of(options, input), options->turntable,
                         isfinite(input->spec.scene.time)};
    if (sv_film_frame_count(&film) == 1 && film.turntable == 0)
        sv_terminal_say(terminal,
                        _("warning: nothing moves, so the film is one frame; try --turntable SECONDS"));
    if (input->document->viewpoint_track && !film.spec.document_camera)
        sv_terminal_say(terminal, _("warning: %s"),
                        _("the command line sets the camera, so its keyframes are not used"));
    return sv_film_save(&film, options->output, sv_terminal_begin(terminal, _("Rendering")), warnings, error);
}

/* A document's own sections are a way of looking at it, and cut no mesh. Those of the options replace them.
 */
static bool save_meshes(const SvOptions *options, const SvInput *input, SvTerminal *terminal,
                        GPtrArray *warnings, GError **error)
{
    const SvMeshSequence sequence = {
        .document = input->document,
        .scene = input->spec.scene,
        .animation = animation_of(options, input),
        .path = options->output,
        .sectioned = options->sections.count > 0,
        .accuracy = options->accuracy,
    };
    g_auto(GStrv) paths = sv_mesh_sequence_list_paths(&sequence);
    for (char **path = paths; *path; path++)
        if (!sv_input_check_output(input, *path, error))
            return false;
    if (sv_mesh_sequence_frame_count(&sequence) == 1)
        sv_terminal_say(terminal, _("warning: %s"), _("nothing moves, so there is one frame"));
    g_autofree char *summary =
        sv_mesh_sequence_save(&sequence, sv_terminal_begin(terminal, _("Exporting")), warnings, error);
    if (summary)
        sv_terminal_say(terminal, "%s", summary);
    return summary != NULL;
}

static const char *find_conflict(const SvOptions *options, bool makes_meshes)
{
    if (makes_meshes && (options->turntable > 0 || isfinite(options->spec.scene.time)))
        return _(
            "a moving solid takes neither --turntable nor --time; “export” writes the solid at one time");
    if (!makes_meshes && options->accuracy > 0)
        return _("--accuracy is for meshes, not for pictures");
    return NULL;
}

bool sv_command_animate(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    const bool makes_meshes = sv_mesh_sequence_takes_path(options->output);
    const char *conflict = find_conflict(options, makes_meshes);
    if (conflict) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, conflict);
        return false;
    }
    if (!sv_film_check_path(options->output, error))
        return false;
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool saved = (makes_meshes ? save_meshes : save_film)(options, input, terminal, warnings, error);
    sv_terminal_warn(terminal, warnings);
    return saved;
}
