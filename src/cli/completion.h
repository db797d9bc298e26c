/* What a shell may offer next, from the table of options. ui/selvage.bash asks with `selvage --complete`. */
#pragma once

#include "cli/options.h"

/* Prints a line for each word that may follow `previous` in a command, and for each suffix of a file that
 * may. Only a suffix starts with a dot. */
void sv_completion_print(SvCommandSet command, const char *previous);

/* The same for the window's arguments. */
void sv_completion_print_for_window(const char *previous);
