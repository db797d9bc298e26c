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

bool sv_window_arguments_parse(char *const *words, SvWindowArguments *arguments, GError **error)
{
    *arguments = (SvWindowArguments){.definitions = g_ptr_array_new_null_terminated(1, NULL, TRUE)};
    for (; *words; words++) {
        char *word = *words;
        const bool has_room = !arguments->path && !arguments->example;
        if (g_str_has_prefix(word, "-D") && (word[2] || words[1])) {
            g_ptr_array_add(arguments->definitions, word[2] ? word + 2 : *++words);
        } else if (has_room && g_str_has_prefix(word, "--example=")) {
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
                        _("“%s” is not a command, and the window takes one file and no option but -D"), word);
            return false;
        }
    }
    return true;
}

void sv_window_arguments_clear(SvWindowArguments *arguments)
{
    g_clear_pointer(&arguments->definitions, g_ptr_array_unref);
}
