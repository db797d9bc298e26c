#include "formats/openscad/program.h"

#include "formats/text.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#define PROGRAM "openscad"
#define SCRATCH_NAME "selvage-XXXXXX"

enum {
    MOST_ERROR_LINES = 6 /* a runaway recursion is traced for pages */
};

/* Absolute; NULL when there is none. */
static char *find_program(const char *name)
{
    g_autofree char *found = g_find_program_in_path(name ? name : PROGRAM);
    return found ? g_canonicalize_filename(found, NULL) : NULL;
}

/* A snap or a Flatpak has a temporary folder to itself, but shares a folder of its own in the user's home.
 * Returns that one, or NULL for any other program. */
static char *confined_folder(const char *program)
{
    g_autofree char *folder = g_path_get_dirname(program), *package = g_path_get_basename(program);
    if (g_str_has_suffix(folder, "/flatpak/exports/bin"))
        return g_build_filename(g_get_home_dir(), ".var", "app", package, "cache", NULL);
    package[strcspn(package, ".")] = '\0';
    return g_str_has_suffix(folder, "/snap/bin")
               ? g_build_filename(g_get_home_dir(), "snap", package, "common", NULL)
               : NULL;
}

SvScratchFolder *sv_scratch_folder_new(const char *name, GError **error)
{
    g_autofree char *program = find_program(name), *parent = program ? confined_folder(program) : NULL;
    if (!parent)
        return g_dir_make_tmp(SCRATCH_NAME, error);
    g_autofree char *folder = g_build_filename(parent, SCRATCH_NAME, NULL);
    if (g_mkdir_with_parents(parent, 0700) == 0 && g_mkdtemp(folder))
        return g_steal_pointer(&folder);
    sv_file_error(error, SV_ERROR_FAILED, parent, 0, "%s", g_strerror(errno));
    return NULL;
}

void sv_scratch_folder_free(SvScratchFolder *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_unlink(path);
    }
    g_rmdir(folder);
    g_free(folder);
}

static bool take_message(const char *line, const char *prefix, GPtrArray *messages)
{
    if (!g_str_has_prefix(line, prefix))
        return false;
    g_ptr_array_add(messages, g_strstrip(g_strdup(line + strlen(prefix))));
    return true;
}

/* Returns the last line that has no prefix, which is all that some failures print. */
static const char *sort_messages(char *const *lines, SvOpenscadOutcome *outcome)
{
    const char *remark = NULL;
    for (; *lines; lines++) {
        const char *line = *lines;
        if (g_str_has_prefix(line, "ECHO:"))
            g_ptr_array_add(outcome->echoes, g_strdup(line));
        else if (g_str_has_prefix(line, "Current top level object is empty"))
            outcome->empty = true;
        else if (g_str_has_prefix(line, "Can't open file"))
            g_ptr_array_add(outcome->errors, g_strdup(line));
        else if (*line && !take_message(line, "ERROR:", outcome->errors) &&
                 !take_message(line, "TRACE:", outcome->errors->len ? outcome->errors : outcome->warnings) &&
                 !take_message(line, "WARNING:", outcome->warnings) &&
                 !take_message(line, "EXPORT-WARNING:", outcome->warnings) &&
                 !take_message(line, "FONT-WARNING:", outcome->warnings) &&
                 !take_message(line, "DEPRECATED:", outcome->warnings))
            remark = line;
    }
    return remark;
}

static void read_outcome(GSubprocess *process, GBytes *printed, SvOpenscadOutcome *outcome)
{
    gsize size;
    const char *bytes = g_bytes_get_data(printed, &size);
    g_autofree char *text = g_utf8_make_valid(size ? bytes : "", (gssize)size);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    *outcome = (SvOpenscadOutcome){.errors = g_ptr_array_new_with_free_func(g_free),
                                   .warnings = g_ptr_array_new_with_free_func(g_free),
                                   .echoes = g_ptr_array_new_with_free_func(g_free)};
    const char *remark = sort_messages(lines, outcome);
    if (g_subprocess_get_if_signaled(process))
        g_ptr_array_add(outcome->errors, g_strdup_printf(_("OpenSCAD was ended by a signal: %s"),
                                                         g_strsignal(g_subprocess_get_term_sig(process))));
    else if (!g_subprocess_get_successful(process) && !outcome->empty && outcome->errors->len == 0)
        g_ptr_array_add(outcome->errors, g_strdup(remark ? remark : _("OpenSCAD failed without saying why")));
    outcome->succeeded = outcome->errors->len == 0;
}

/* A kernel job can run for hours, and must not outlive the program that wanted it. */
static void end_with_parent(gpointer unused G_GNUC_UNUSED)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

bool sv_openscad_run(const char *name, const char *const *arguments, const char *input, const char *folder,
                     GCancellable *cancellable, SvOpenscadOutcome *outcome, GError **error)
{
    g_autofree char *program = find_program(name);
    if (!program && name) {
        g_autofree char *shown = g_filename_display_name(name);
        g_set_error(error, SV_ERROR, SV_ERROR_UNAVAILABLE, _("the OpenSCAD program “%s” was not found"),
                    shown);
        return false;
    }
    if (!program) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_UNAVAILABLE,
                            _("this needs OpenSCAD, which was not found; install the “openscad” package"));
        return false;
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) command = g_strv_builder_end(builder);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_set_cwd(launcher, folder);
    if (input)
        g_subprocess_launcher_set_stdin_file_path(launcher, input);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    g_autoptr(GSubprocess) process =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)command, error);
    if (!process)
        return false;
    g_autoptr(GBytes) printed = NULL;
    if (!g_subprocess_communicate(process, NULL, cancellable, NULL, &printed, error)) {
        g_subprocess_force_exit(process);
        g_subprocess_wait(process, NULL, NULL);
        return false;
    }
    read_outcome(process, printed, outcome);
    return true;
}

char *sv_openscad_outcome_cause(const SvOpenscadOutcome *outcome)
{
    GString *cause = g_string_new(NULL);
    for (guint i = 0; i < MIN(outcome->errors->len, MOST_ERROR_LINES); i++)
        g_string_append_printf(cause, "%s%s", i > 0 ? "\n" : "", (const char *)outcome->errors->pdata[i]);
    return g_string_free(cause, false);
}

void sv_openscad_outcome_clear(SvOpenscadOutcome *outcome)
{
    g_clear_pointer(&outcome->errors, g_ptr_array_unref);
    g_clear_pointer(&outcome->warnings, g_ptr_array_unref);
    g_clear_pointer(&outcome->echoes, g_ptr_array_unref);
}
