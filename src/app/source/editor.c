#include "app/source/editor.h"

#include "base/error.h"

static char *expand(const char *word, const char *path, unsigned line, bool *names_file)
{
    GString *expanded = g_string_new(NULL);
    for (const char *at = word; *at; at++) {
        if (at[0] != '%' || !at[1] || !strchr("fl%", at[1])) {
            g_string_append_c(expanded, *at);
        } else if (*++at == 'f') {
            g_string_append(expanded, path);
            *names_file = true;
        } else if (*at == 'l') {
            g_string_append_printf(expanded, "%u", MAX(line, 1));
        } else {
            g_string_append_c(expanded, '%');
        }
    }
    return g_string_free(expanded, FALSE);
}

static bool run_command(const char *command, const char *path, unsigned line, GError **error)
{
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(command, NULL, &words, error))
        return false;
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    bool names_file = false;
    for (size_t i = 0; words[i]; i++)
        g_ptr_array_add(arguments, expand(words[i], path, line, &names_file));
    if (!names_file)
        g_ptr_array_add(arguments, g_strdup(path));
    return g_spawn_async(NULL, (char **)arguments->pdata, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, error);
}

/* The desktop's program for .scad files is not asked for: that is likely to be OpenSCAD, or Selvage itself.
 */
bool sv_editor_open(const char *command, const char *path, unsigned line, GAppLaunchContext *context,
                    GError **error)
{
    if (*command)
        return run_command(command, path, line, error);

    g_autoptr(GAppInfo) editor = g_app_info_get_default_for_type("text/plain", FALSE);
    if (!editor) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_UNAVAILABLE,
                            _("The desktop has no text editor. Name one in the preferences."));
        return false;
    }
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return g_app_info_launch(editor, &(GList){.data = file}, context, error);
}
