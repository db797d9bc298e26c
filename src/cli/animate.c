#include "base/error.h"
#include "cli/commands.h"
#include "output/film.h"

bool sv_command_animate(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    if (!sv_film_check_path(options->output, error))
        return false;
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;

    SvFilm film = sv_film_default(&input->spec);
    film.turntable = options->turntable;
    film.frozen = isfinite(input->spec.scene.time);
    film.scad_path = input->report->uses_time ? options->input : NULL;
    film.scad_options = input->load;
    if (options->fps > 0)
        film.fps = options->fps;
    if (options->has_range) {
        film.first_frame = options->first_frame;
        film.last_frame = options->last_frame;
    }
    if (sv_film_frame_count(&film) == 1 && film.turntable == 0)
        sv_terminal_say(terminal,
                        _("warning: nothing moves, so the film is one frame; try --turntable SECONDS"));
    if (input->document->viewpoint_track && !film.spec.document_camera)
        sv_terminal_say(terminal, _("warning: %s"),
                        _("the command line sets the camera, so its keyframes are not used"));

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool saved =
        sv_film_save(&film, options->output, sv_terminal_begin(terminal, _("Rendering")), warnings, error);
    sv_terminal_warn(terminal, warnings);
    return saved;
}
