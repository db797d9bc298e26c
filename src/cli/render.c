#include "cli/commands.h"
#include "formats/image-file.h"
#include "output/snapshot.h"

bool sv_command_render(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    if (!sv_image_file_check_suffix(options->output, error))
        return false;
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;

    const SvSnapshot snapshot = {.shot = input->shot, .sheet = options->sheet, .depth_path = options->depth};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool saved = sv_snapshot_save(&snapshot, options->output,
                                        sv_terminal_begin(terminal, _("Rendering")), warnings, error);
    sv_terminal_warn(terminal, warnings);
    return saved;
}
