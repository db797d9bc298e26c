#include "formats/load-report.h"

#include "base/error.h"

enum {
    MOST_WARNINGS = 1000 /* a faulty loop in a model warns on every turn */
};

static void free_warning(gpointer data)
{
    SvWarning *warning = data;
    g_free(warning->text);
    g_free(warning->missing_file);
    sv_origin_unref(warning->origin);
    g_free(warning);
}

SvLoadReport *sv_load_report_new(void)
{
    SvLoadReport *report = g_new0(SvLoadReport, 1);
    report->warnings = g_ptr_array_new_with_free_func(free_warning);
    report->echoes = g_ptr_array_new_with_free_func(g_free);
    report->dependencies = g_ptr_array_new_with_free_func(g_free);
    report->parameters = sv_parameters_new();
    return report;
}

void sv_load_report_free(SvLoadReport *report)
{
    g_ptr_array_unref(report->warnings);
    g_ptr_array_unref(report->echoes);
    g_ptr_array_unref(report->dependencies);
    g_ptr_array_unref(report->parameters);
    sv_origin_unref(report->error_origin);
    g_free(report);
}

static void add_warning(SvLoadReport *report, SvWarningKind kind, const char *place, const char *cause,
                        const char *missing_file, SvOrigin *origin)
{
    if (!report || report->warnings->len > MOST_WARNINGS)
        return;
    if (report->warnings->len == MOST_WARNINGS)
        cause = _("there are more warnings");
    g_autofree char *raw = place ? g_strdup_printf("%s: %s", place, cause) : g_strdup(cause);
    g_autofree char *text = g_utf8_make_valid(raw, -1);
    for (guint i = 0; i < report->warnings->len; i++)
        if (g_str_equal(sv_load_report_warning(report, i)->text, text))
            return;
    SvWarning *warning = g_new(SvWarning, 1);
    *warning = (SvWarning){kind, g_steal_pointer(&text), g_strdup(missing_file), sv_origin_ref(origin)};
    g_ptr_array_add(report->warnings, warning);
}

void sv_load_report_warn(SvLoadReport *report, const char *place, const char *cause)
{
    add_warning(report, SV_WARNING_CONTENT, place, cause, NULL, NULL);
}

void sv_load_report_warn_missing(SvLoadReport *report, const char *place, const char *cause,
                                 const char *missing_file)
{
    add_warning(report, SV_WARNING_MISSING_FILE, place, cause, missing_file, NULL);
}

void sv_load_report_warn_at(SvLoadReport *report, const char *place, const char *cause, SvOrigin *origin)
{
    add_warning(report, SV_WARNING_CONTENT, place, cause, NULL, origin);
}

void sv_load_report_depend(SvLoadReport *report, const char *path)
{
    if (!report)
        return;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    if (!g_ptr_array_find_with_equal_func(report->dependencies, absolute, g_str_equal, NULL))
        g_ptr_array_add(report->dependencies, g_steal_pointer(&absolute));
}

GPtrArray *sv_load_report_list_texts(const SvLoadReport *report)
{
    GPtrArray *texts = g_ptr_array_sized_new(report->warnings->len);
    for (guint i = 0; i < report->warnings->len; i++)
        g_ptr_array_add(texts, sv_load_report_warning(report, i)->text);
    return texts;
}
