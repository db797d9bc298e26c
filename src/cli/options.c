#include "cli/options.h"

#include "base/error.h"
#include "cli/option-table.h"

#include <string.h>

enum {
    HELP_INDENT = 26,
    HELP_WIDTH = 80,
};

typedef struct {
    SvCommandSet command;
    SvOptions *options;
} Parser;

static SvOptions *options_new(SvCommandSet command)
{
    SvOptions *options = g_new0(SvOptions, 1);
    options->command = command;
    options->definitions = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    options->only = g_ptr_array_new_with_free_func(g_free);
    options->spec = sv_picture_spec_default(NULL);
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        options->look.lines.widths[kind] = NAN;
    return options;
}

void sv_options_free(SvOptions *options)
{
    g_free(options->input);
    g_free(options->output);
    g_free(options->depth);
    g_free(options->method);
    g_free(options->view);
    g_free(options->parameter_file);
    g_free(options->parameter_set);
    g_free(options->openscad);
    g_free(options->varied);
    g_ptr_array_unref(options->definitions);
    g_ptr_array_unref(options->only);
    g_free(options);
}

static gboolean take_option(const char *spelling, const char *value, gpointer data, GError **error)
{
    const Parser *parser = data;
    const SvOption *option = sv_option_find(parser->command, spelling);
    if (!option->read) {
        G_STRUCT_MEMBER(bool, parser->options, option->flag) = true;
        return TRUE;
    }
    if (option->read(value, parser->options))
        return TRUE;
    g_autofree char *help = sv_option_explain(option);
    g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("%s does not take “%s”\n  --%s %s: %s"), spelling, value,
                option->name, option->placeholder, help);
    return FALSE;
}

static GOptionContext *context_new(Parser *parser)
{
    GOptionGroup *group = g_option_group_new("", "", "", parser, NULL);
    for (const SvOption *option = sv_option_table(); option->name; option++) {
        /* As file names, values arrive byte for byte, whatever the locale. */
        const GOptionEntry entries[] = {
            {option->name, option->letter, option->read ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
             G_OPTION_ARG_CALLBACK, take_option, NULL, NULL},
            G_OPTION_ENTRY_NULL,
        };
        if (option->commands & parser->command)
            g_option_group_add_entries(group, entries);
    }
    GOptionContext *context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_main_group(context, group);
    return context;
}

/* The words for GLib, which expects a program's name first, and does not know OpenSCAD's -Dname=value. */
static GStrv words_new(char *const *arguments)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add(words, "selvage");
    for (bool more_options = true; *arguments; arguments++) {
        const char *word = *arguments;
        more_options &= strcmp(word, "--") != 0;
        if (more_options && g_str_has_prefix(word, "-D") && word[2])
            g_strv_builder_add_many(words, "-D", word + 2, NULL);
        else
            g_strv_builder_add(words, word);
    }
    return g_strv_builder_end(words);
}

/* GLib would pass over the value, and take --grid=false for --grid. */
static bool check_flags(SvCommandSet command, char *const *arguments, GError **error)
{
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++)
        for (const SvOption *option = sv_option_table(); option->name; option++) {
            if (option->read || !(option->commands & command))
                continue;
            g_autofree char *prefix = g_strconcat("--", option->name, "=", NULL);
            if (g_str_has_prefix(*arguments, prefix)) {
                g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("--%s takes no value"), option->name);
                return false;
            }
        }
    return true;
}

static const char *find_conflict(const SvOptions *options)
{
    if (options->parameter_file && !options->parameter_set)
        return _("-p needs -P, to say which of the file’s sets to use");
    if (options->orthographic && options->viewpoint.fov > 0)
        return _("--fov and --ortho exclude each other");
    if (options->has_eye && options->has_target &&
        !(sv_vec3_distance(options->viewpoint.eye, options->viewpoint.target) > 0))
        return _("--eye and --target must be different points");
    if (options->sheet && (options->depth || options->view || options->has_eye || options->has_target ||
                           options->orthographic || options->viewpoint.fov > 0))
        return _("--sheet has four cameras of its own, so it takes no other, nor --depth");
    return NULL;
}

static bool take_input(SvOptions *options, char *const *words, GError **error)
{
    if (words[0] && strcmp(words[0], "--") == 0)
        words++;
    if (options->command == SV_COMMAND_DOCTOR) {
        if (words[0])
            g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("no file is read, so “%s” is one too many"),
                        words[0]);
        return !words[0];
    }
    if (!words[0])
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("no file to read was given"));
    else if (words[1])
        g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("one file is read at a time, so “%s” is one too many"),
                    words[1]);
    else
        options->input = g_strdup(words[0]);
    return options->input != NULL;
}

SvOptions *sv_options_parse(SvCommandSet command, char *const *arguments, GError **error)
{
    if (!check_flags(command, arguments, error))
        return NULL;
    g_autoptr(SvOptions) options = options_new(command);
    Parser parser = {command, options};
    g_autoptr(GOptionContext) context = context_new(&parser);
    g_auto(GStrv) words = words_new(arguments);
    g_autoptr(GError) mistake = NULL;

    const char *message =
        g_option_context_parse_strv(context, &words, &mistake) ? find_conflict(options) : mistake->message;
    if (message) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, message);
        return NULL;
    }
    return options->help || take_input(options, words + 1, error) ? g_steal_pointer(&options) : NULL;
}

static void describe_option(const SvOption *option, GString *text)
{
    const size_t start = text->len;
    g_string_append(text, "  ");
    if (option->letter)
        g_string_append_printf(text, "-%c, ", option->letter);
    g_string_append_printf(text, "--%s %s", option->name, option->read ? option->placeholder : "");

    long column = g_utf8_strlen(text->str + start, -1);
    g_autofree char *help = sv_option_explain(option);
    g_auto(GStrv) words = g_strsplit(help, " ", -1);
    for (char **word = words; *word; word++) {
        const long length = g_utf8_strlen(*word, -1);
        if (column + 1 + length > HELP_WIDTH || (word == words && column >= HELP_INDENT)) {
            g_string_append_c(text, '\n');
            column = 0;
        }
        const int gap = (int)MAX(HELP_INDENT - column, 1);
        g_string_append_printf(text, "%*s%s", gap, "", *word);
        column += gap + length;
    }
    g_string_append_c(text, '\n');
}

char *sv_options_describe(SvCommandSet command)
{
    GString *text = g_string_new(NULL);
    for (const SvOption *option = sv_option_table(); option->name; option++)
        if (option->commands & command)
            describe_option(option, text);
    return g_string_free(text, FALSE);
}
