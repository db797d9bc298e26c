#include "tests/support/scad-run.h"

#include "tests/support/openscad.h"
#include "tests/support/suite.h"

SvTestRun sv_test_run_scad(const char *text, const SvLoadOptions *options)
{
    g_autofree char *path = sv_test_write_model("model.scad", text);
    SvTestRun run = {.report = sv_load_report_new()};
    run.tree = sv_scad_evaluate(NULL, path, options ? options : &(SvLoadOptions){0}, run.report, &run.error);
    GString *echoes = g_string_new(NULL), *warnings = g_string_new(NULL);
    for (guint i = 0; i < run.report->echoes->len; i++)
        g_string_append_printf(echoes, "%s%s", i > 0 ? "; " : "",
                               (char *)run.report->echoes->pdata[i] + strlen("ECHO: "));
    for (guint i = 0; i < run.report->warnings->len; i++)
        g_string_append_printf(warnings, "%s\n", sv_load_report_warning(run.report, i)->text);
    run.echoes = g_string_free(echoes, false);
    run.warnings = g_string_free(warnings, false);
    return run;
}

void sv_test_run_clear(SvTestRun *run)
{
    g_clear_pointer(&run->tree, sv_csg_tree_free);
    g_clear_error(&run->error);
    sv_load_report_free(run->report);
    g_free(run->echoes);
    g_free(run->warnings);
}

void sv_test_assert_echoes(const char *text, const SvLoadOptions *options, const char *echoes)
{
    g_auto(SvTestRun) run = sv_test_run_scad(text, options);
    ck_assert_msg(run.tree, "%.1000s\n%s", text, run.error->message);
    ck_assert_msg(g_str_equal(run.echoes, echoes), "%.1000s\ngives %.1000s\n  not %s", text, run.echoes,
                  echoes);
}
