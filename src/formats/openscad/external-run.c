#include "formats/openscad/external-run.h"

#include "formats/csg/csg-parse.h"
#include "formats/openscad/program.h"
#include "formats/text.h"

/* OpenSCAD's messages call its standard input this. */
#define INPUT_NAME "<stdin>"

static void add_definitions(GStrvBuilder *arguments, const char *const *definitions)
{
    for (; definitions && *definitions; definitions++)
        g_strv_builder_add_many(arguments, "-D", *definitions, NULL);
}

static char **new_arguments(const char *output, const char *rules, const SvRunRequest *request)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add_many(arguments, "-o", output, "-d", rules, NULL);
    add_definitions(arguments, request->definitions);
    add_definitions(arguments, request->settings);
    g_strv_builder_add(arguments, "-");
    return g_strv_builder_end(arguments);
}

/* The model with $preview and $t assigned ahead of it, on its first line so that its lines keep their
 * numbers. A -D option alone would come after the model's top-level assignments, too late for those that read
 * the two. A -D of either still works, since a variable takes its last value at the place of its first
 * assignment. */
static char *with_prelude(const SvRunRequest *request)
{
    char time[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_dtostr(time, sizeof time, request->time);
    return g_strconcat("$preview = ", request->preview ? "true" : "false", "; $t = ", time, "; ",
                       request->text, NULL);
}

/* A model may assign the two itself, and that is no fault of its own. */
static bool is_about_prelude(const char *warning)
{
    return g_regex_match_simple("^\"?\\$(preview|t)\"? was assigned on line 1 ", warning, 0, 0);
}

/* Matches `$t`, `$preview`, and `include <…>` or `use <…>` with the name as its group. Comments and strings
 * match too, so that what is inside them does not. */
#define TOKENS                                                                                               \
    "//.*|/\\*[\\s\\S]*?\\*/"                                                                                \
    "|\"(?:[^\"\\\\]++|\\\\.)*+\"|\\$(?:t|preview)\\b|\\b(?:include|use)\\s*<([^>\\n]+)>"

/* Follows `include <…>` and `use <…>`. OpenSCAD lists neither missing files nor, after a syntax error, any,
 * and those are just the files whose next change matters. */
static void follow_source(const char *path, GHashTable *seen, SvLoadReport *report)
{
    if (!g_hash_table_add(seen, g_strdup(path)))
        return;
    sv_load_report_depend(report, path);
    g_autofree char *text = sv_text_read(path, NULL);
    if (!text)
        return;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GRegex) tokens = g_regex_new(TOKENS, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(tokens, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *token = g_match_info_fetch(match, 0);
        report->uses_time |= g_str_equal(token, "$t");
        report->uses_preview |= g_str_equal(token, "$preview");
        if (!g_ascii_isalpha(*token))
            continue;
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *linked = g_canonicalize_filename(name, folder);
        follow_source(linked, seen, report);
    }
}

/* The rules are in make's syntax: a target, then a path on each indented line. They name the libraries too.
 */
static void follow_rules(const char *rules, const char *folder, SvLoadReport *report)
{
    g_autofree char *text = sv_text_read(rules, NULL);
    g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", -1);
    for (char **line = lines; *line; line++) {
        if (**line != '\t')
            continue;
        g_autoptr(GString) name = g_string_new(*line + 1);
        if (g_str_has_suffix(name->str, " \\"))
            g_string_truncate(name, name->len - 2);
        g_string_replace(name, "\\ ", " ", 0);
        g_autofree char *path = g_canonicalize_filename(name->str, folder);
        sv_load_report_depend(report, path);
    }
}

static size_t count_lines(const char *text)
{
    size_t count = 1;
    for (const char *at = text; *at; at++)
        count += at[0] == '\n' && at[1] != '\0';
    return count;
}

/* OpenSCAD ends a message with “ in file NAME, line N”. When that is the model itself, this takes those words
 * out of the first line and returns N, and otherwise 0. */
static size_t take_line_number(char *message)
{
    static const char words[] = " in file " INPUT_NAME ", line ";
    char *start = g_strrstr_len(message, (gssize)strcspn(message, "\n"), words), *end;
    if (!start)
        return 0;
    const size_t line = g_ascii_strtoull(start + strlen(words), &end, 10);
    memmove(start, end, strlen(end) + 1);
    return line;
}

/* Where a message comes from, as “path:line”. OpenSCAD reads the model, two lines that mark its end, and then
 * the definitions. */
static char *take_place(char *message, const char *path, size_t line_count)
{
    const size_t line = take_line_number(message);
    if (line == 0)
        return g_strdup(path);
    return line > line_count + 2 ? g_strdup_printf(_("%s, in a -D definition"), path)
                                 : g_strdup_printf("%s:%zu", path, MIN(line, line_count));
}

static void pass_on_messages(const SvOpenscadOutcome *outcome, const char *path, size_t line_count,
                             SvLoadReport *report)
{
    for (guint i = 0; i < outcome->warnings->len; i++) {
        char *warning = outcome->warnings->pdata[i];
        if (is_about_prelude(warning))
            continue;
        g_autofree char *place = take_place(warning, path, line_count);
        sv_load_report_warn(report, place, warning);
    }
    for (guint i = 0; i < outcome->echoes->len; i++)
        g_ptr_array_add(report->echoes, g_strdup(outcome->echoes->pdata[i]));
}

static char *export_csg(const char *program, const SvRunRequest *request, const char *path,
                        SvLoadReport *report, GError **error)
{
    g_autoptr(SvScratchFolder) scratch = sv_scratch_folder_new(program, error);
    if (!scratch)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(request->path);
    g_autofree char *output = g_build_filename(scratch, "model.csg", NULL);
    g_autofree char *rules = g_build_filename(scratch, "model.d", NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    follow_source(request->path, seen, report);

    g_autofree char *input = g_build_filename(scratch, "model.scad", NULL);
    g_autofree char *text = with_prelude(request);
    if (!g_file_set_contents_full(input, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error))
        return NULL;

    g_auto(GStrv) arguments = new_arguments(output, rules, request);
    const size_t line_count = count_lines(request->text);
    g_auto(SvOpenscadOutcome) outcome = {0};
    if (!sv_openscad_run(program, (const char *const *)arguments, input, folder, request->cancellable,
                         &outcome, error)) {
        g_autofree char *name = g_filename_display_name(path);
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    follow_rules(rules, folder, report);
    pass_on_messages(&outcome, path, line_count, report);
    if (outcome.succeeded)
        return sv_text_read(output, error);
    g_autofree char *cause = sv_openscad_outcome_cause(&outcome);
    g_autofree char *place = take_place(cause, path, line_count);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GString) named = g_string_new(cause);
    g_string_replace(named, INPUT_NAME, name, 0);
    sv_file_error(error, SV_ERROR_INVALID, place, 0, "%s", named->str);
    return NULL;
}

SvCsgTree *sv_run_externally(const char *program, const SvRunRequest *request, const char *path,
                             SvLoadReport *report, GError **error)
{
    g_autofree char *text = export_csg(program, request, path, report, error);
    return text ? sv_csg_parse(text, &(SvCsgSource){.path = path, .generated = true, .report = report}, error)
                : NULL;
}
