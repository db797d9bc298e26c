#include "cli/cli.h"

#include "cli/commands.h"
#include "cli/completion.h"
#include "cli/window-arguments.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    SvCommandSet bit;
    bool (*run)(const SvOptions *options, SvTerminal *terminal, GError **error);
    bool writes; /* it needs -o */
    const char *synopsis, *summary;
} Command;

static const Command commands[] = {
    {"render", SV_COMMAND_RENDER, sv_command_render, true, "FILE -o OUT.png", N_("Draw a picture")},
    {"animate", SV_COMMAND_ANIMATE, sv_command_animate, true, "FILE -o OUT.mp4",
     N_("Film the animation or a turntable, or export the moving solid")},
    {"export", SV_COMMAND_EXPORT, sv_command_export, true, "FILE -o OUT.stl",
     N_("Write the model in another format")},
    {"info", SV_COMMAND_INFO, sv_command_info, false, "FILE", N_("Count and measure the model")},
    {"bench", SV_COMMAND_BENCH, sv_command_bench, false, "FILE --frames N",
     N_("Time a turn about the model")},
    {"doctor", SV_COMMAND_DOCTOR, sv_command_doctor, false, "", N_("Check and time the graphics driver")},
};

static const Command *find_command(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

static void print_help(void)
{
    printf("%s\n  selvage %-27s%s\n", _("Usage:"), "[-D NAME=VALUE]... [FILE]", _("Open the window"));
    printf("  selvage %-27s%s\n", "--example [NAME]", _("Open the window on a bundled model"));
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        printf("  selvage %-7s %-19s%s\n", commands[i].name, commands[i].synopsis, _(commands[i].summary));
    printf("  selvage %-27s%s\n", "COMMAND --help", _("Show a command’s options"));
    printf("  selvage %-27s%s\n\n", "--version", _("Show the version"));
    puts(_("FILE is a .selvage document, a .scad or .csg file, or a mesh.\n"
           "Only the window needs a display."));
}

static void print_command_help(const Command *command)
{
    g_autofree char *options = sv_options_describe(command->bit);
    printf("%s selvage %s %s%s[%s]\n%s.\n\n%s", _("Usage:"), command->name, command->synopsis,
           *command->synopsis ? " " : "", _("OPTION…"), _(command->summary), options);
}

static bool run_command(const Command *command, char *const *arguments, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvOptions) options = sv_options_parse(command->bit, arguments, error);
    if (!options)
        return false;
    if (options->help) {
        print_command_help(command);
        return true;
    }
    if (command->writes && !options->output) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("say what to write, with -o FILE"));
        return false;
    }
    return command->run(options, terminal, error);
}

/* `first` is the word after the program's name, or "" while that one is being typed. */
static void print_completions(const char *first, const char *previous)
{
    const Command *command = find_command(first);
    if (command)
        sv_completion_print(command->bit, previous);
    else
        sv_completion_print_for_window(previous);
    for (size_t i = 0; !*first && i < G_N_ELEMENTS(commands); i++)
        puts(commands[i].name);
}

static bool run_without_command(char *const *words, GError **error)
{
    const char *word = words[0];
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_help();
    } else if (strcmp(word, "--version") == 0) {
        puts("selvage " PACKAGE_VERSION);
    } else if (strcmp(word, "--complete") == 0 && words[1] && words[2]) {
        print_completions(words[1], words[2]);
    } else {
        /* This says what is wrong with it. */
        g_auto(SvWindowArguments) arguments = {0};
        return sv_window_arguments_parse(words, &arguments, error);
    }
    return true;
}

static bool flush_output(GError **error)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("standard output cannot be written: %s"),
                g_strerror(errno));
    return false;
}

SvExitStatus sv_cli_run(int argc, char **argv)
{
    g_return_val_if_fail(argc > 1, SV_EXIT_USAGE);

    g_autoptr(SvTerminal) terminal = sv_terminal_new();
    g_autoptr(GError) error = NULL;
    const Command *command = find_command(argv[1]);
    if ((command ? run_command(command, argv + 2, terminal, &error)
                 : run_without_command(argv + 1, &error)) &&
        flush_output(&error))
        return SV_EXIT_SUCCESS;

    const bool cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    sv_terminal_say(terminal, "%s", cancelled ? _("cancelled") : error->message);
    if (!g_error_matches(error, SV_ERROR, SV_ERROR_USAGE))
        return SV_EXIT_FAILURE;
    g_autofree char *help = command ? g_strconcat(command->name, " --help", NULL) : g_strdup("--help");
    fprintf(stderr, _("Try “selvage %s”.\n"), help);
    return SV_EXIT_USAGE;
}
