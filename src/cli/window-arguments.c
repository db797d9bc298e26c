#include "cli/window-arguments.h"

#include "base/error.h"
#include "formats/document/examples.h"

#include <string.h>

static bool take_example(const char *name, SvWindowArguments *arguments, GError **error)
{
    const SvExample *example = sv_example_find(name, error);
    arguments->example = example ? example->name : NULL;
    return example != NULL;
}

/* Returns the value, and moves on to it if it is a word of its own, when `**words` is that option. `joint` is
 * what comes between the two in one word. */
static char *take_value(char *const **words, const char *option, const char *joint)
{
    char *word = **words;
    if (g_str_equal(word, option))
        return (*words)[1] ? *++*words : NULL;
    g_autofree char *prefix = g_strconcat(option, joint, NULL);
    return g_str_has_prefix(word, prefix) ? word + strlen(prefix) : NULL;
}

static bool take_scad_option(char *const **words, SvWindowArguments *arguments)
{
    const struct {
        const char *option, *joint, **value;
    } options[] = {
        {"-p", "", &arguments->parameter_file},
        {"-P", "", &arguments->parameter_set},
        {"--openscad", "=", &arguments->openscad},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        const char *value = take_value(words, options[i].option, options[i].joint);
        if (value) {
            *options[i].value = value;
            return true;
        }
    }
    char *definition = take_value(words, "-D", "");
    if (definition)
        g_ptr_array_add(arguments->definitions, definition);
    return definition != NULL;
}

bool sv_window_arguments_parse(char *const *words, SvWindowArguments *arguments, GError **error)
{
    *arguments = (SvWindowArguments){.definitions = g_ptr_array_new_null_terminated(1, NULL, TRUE)};
    for (; *words; words++) {
        char *word = *words;
        const bool has_room = !arguments->path && !arguments->example;
        if (take_scad_option(&words, arguments))
            continue;
        if (has_room && g_str_has_prefix(word, "--example=")) {
            if (!take_example(strchr(word, '=') + 1, arguments, error))
                return false;
        } else if (has_room && g_str_equal(word, "--example")) {
            if (!take_example(words[1] && words[1][0] != '-' ? *++words : NULL, arguments, error))
                return false;
        } else if (has_room && word[0] != '-' && strpbrk(word, "./")) {
            /* Every file that opens has a suffix, so a bare word is meant as a command. */
            arguments->path = word;
        } else {
            g_set_error(error, SV_ERROR, SV_ERROR_USAGE,
                        _("“%s” is not a command, and the window takes one file and no option but -D, -p, -P "
                          "and --openscad"),
                        word);
            return false;
        }
    }
    return true;
}

void sv_window_arguments_clear(SvWindowArguments *arguments)
{
    g_clear_pointer(&arguments->definitions, g_ptr_array_unref);
}
