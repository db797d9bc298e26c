/* The commands, one file each. A failure with SV_ERROR_USAGE is a mistake in the arguments. */
#pragma once

#include "base/error.h"
#include "cli/input.h"

bool sv_command_render(const SvOptions *options, SvTerminal *terminal, GError **error);
bool sv_command_animate(const SvOptions *options, SvTerminal *terminal, GError **error);
bool sv_command_export(const SvOptions *options, SvTerminal *terminal, GError **error);
bool sv_command_info(const SvOptions *options, SvTerminal *terminal, GError **error);
bool sv_command_bench(const SvOptions *options, SvTerminal *terminal, GError **error);
bool sv_command_doctor(const SvOptions *options, SvTerminal *terminal, GError **error);
