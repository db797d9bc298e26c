#include "cli/completion.h"

#include "cli/option-table.h"
#include "formats/document/examples.h"

#include <stdio.h>

static void print_lines(char *const *lines)
{
    for (; *lines; lines++)
        puts(*lines);
}

static void print_inputs(void)
{
    g_auto(GStrv) suffixes = sv_format_list_suffixes(SV_FORMATS_OPENED);
    print_lines(suffixes);
}

void sv_completion_print(SvCommandSet command, const char *previous)
{
    const SvOption *given = sv_option_find(command, previous);
    if (given && given->read) {
        g_auto(GStrv) values = sv_option_list_values(given);
        print_lines(values);
        return;
    }
    for (const SvOption *option = sv_option_table(); option->name; option++)
        if (option->commands & command)
            printf("--%s\n", option->name);
    if (command != SV_COMMAND_DOCTOR)
        print_inputs();
}

void sv_completion_print_for_window(const char *previous)
{
    if (g_str_equal(previous, "--example")) {
        size_t count;
        const SvExample *examples = sv_examples(&count);
        for (size_t i = 0; i < count; i++)
            puts(examples[i].name);
    } else if (!g_str_equal(previous, "-D")) {
        puts("--help\n--version\n--example\n-D");
        print_inputs();
    }
}
