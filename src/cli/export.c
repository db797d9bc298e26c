#include "base/suffix.h"
#include "cli/commands.h"
#include "formats/document-file.h"

bool sv_command_export(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    if (!sv_path_has_suffix(options->output, ".selvage")) {
        g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("%s: the name must end in .selvage"), options->output);
        return false;
    }
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    return input && sv_document_save(input->document, options->output, error);
}
