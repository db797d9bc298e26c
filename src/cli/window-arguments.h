/* A command line that opens the window: [-D NAME=VALUE]... [-p FILE] [-P SET] [--openscad PROGRAM] [FILE |
 * --example [NAME]]. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The strings are borrowed from the command line. */
typedef struct {
    GPtrArray *definitions; /* ending in NULL */
    const char *parameter_file, *parameter_set, *openscad;
    const char *path;
    const char *example; /* the name of one that exists */
} SvWindowArguments;

/* `words` ends in NULL. Any other command line is SV_ERROR_USAGE. Clear `arguments` in either case. */
bool sv_window_arguments_parse(char *const *words, SvWindowArguments *arguments, GError **error);
void sv_window_arguments_clear(SvWindowArguments *arguments);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvWindowArguments, sv_window_arguments_clear)
