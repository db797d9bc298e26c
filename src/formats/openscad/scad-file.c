#include "formats/openscad/scad-file.h"

#include "formats/csg/csg-file.h"
#include "formats/openscad/program.h"
#include "formats/text.h"

/* OpenSCAD's messages call its standard input this. */
#define INPUT_NAME "<stdin>"

static char **new_arguments(const char *output, const char *rules, const SvLoadOptions *options)
{
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add_many(arguments, "-o", output, "-d", rules, NULL);
    for (const char *const *definition = options->definitions; definition && *definition; definition++)
        g_strv_builder_add_many(arguments, "-D", *definition, NULL);
    g_strv_builder_add(arguments, "-");
    return g_strv_builder_end(arguments);
}

/* The model with $preview and $t assigned ahead of it, on its first line so that its lines keep their
 * numbers. A -D option alone would come after the model's top-level assignments, too late for those that read
 * the two. A -D of either still works, since a variable takes its last value at the place of its first
 * assignment. */
static char *with_prelude(const char *model, const SvLoadOptions *options)
{
    char time[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_dtostr(time, sizeof time, options->animation_time);
    return g_strconcat("$preview = false; $t = ", time, "; ", model, NULL);
}

/* A model may assign the two itself, and that is no fault of its own. */
static bool is_about_prelude(const char *warning)
{
    return g_str_has_prefix(warning, "$preview was assigned on line 1 ") ||
           g_str_has_prefix(warning, "$t was assigned on line 1 ");
}

/* Matches `$t`, and `include <…>` or `use <…>` with the name as its group. Comments and strings match too, so
 * that what is inside them does not. */
#define TOKENS                                                                                               \
    "//.*|/\\*[\\s\\S]*?\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|\\$t\\b|\\b(?:include|use)\\s*<([^>\\n]+)>"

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
        report->uses_time |= *token == '$';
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

static char *evaluate(const char *path, const char *model, const char *folder, const SvLoadOptions *options,
                      SvLoadReport *report, GError **error)
{
    g_autoptr(SvScratchFolder) scratch = sv_scratch_folder_new(error);
    if (!scratch)
        return NULL;
    g_autofree char *source = g_canonicalize_filename(path, NULL);
    g_autofree char *output = g_build_filename(scratch, "model.csg", NULL);
    g_autofree char *rules = g_build_filename(scratch, "model.d", NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    follow_source(source, seen, report);

    g_autofree char *input = g_build_filename(scratch, "model.scad", NULL);
    g_autofree char *text = with_prelude(model, options);
    if (!g_file_set_contents_full(input, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error))
        return NULL;

    g_auto(GStrv) arguments = new_arguments(output, rules, options);
    const size_t line_count = count_lines(model);
    g_auto(SvOpenscadOutcome) outcome = {0};
    GCancellable *cancellable = options->progress ? options->progress->cancellable : NULL;
    if (!sv_openscad_run((const char *const *)arguments, input, folder, cancellable, &outcome, error)) {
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

/* `use <font.ttf>` leaves no trace in the .csg, so the fonts have to be passed on beside it. */
static GStrv fonts_among(const GPtrArray *paths)
{
    g_autoptr(GStrvBuilder) fonts = g_strv_builder_new();
    for (guint i = 0; i < paths->len; i++)
        if (g_regex_match_simple("^[^>\\n]*\\.(ttf|otf)$", paths->pdata[i], G_REGEX_CASELESS | G_REGEX_RAW,
                                 0) &&
            g_file_test(paths->pdata[i], G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(fonts, paths->pdata[i]);
    return g_strv_builder_end(fonts);
}

SvNode *sv_scad_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                          GError **error)
{
    g_autofree char *model = sv_text_read(path, error);
    if (!model)
        return NULL;
    g_autoptr(SvLoadReport) unread = report ? NULL : sv_load_report_new();
    report = report ? report : unread;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autofree char *text = evaluate(path, model, folder, options, report, error);
    if (!text)
        return NULL;
    g_auto(GStrv) fonts = fonts_among(report->dependencies);
    const SvCsgSource source = {.path = path,
                                .generated = true,
                                .fonts = (const char *const *)fonts,
                                .progress = options->progress,
                                .report = report};
    return sv_csg_read(text, &source, error);
}
