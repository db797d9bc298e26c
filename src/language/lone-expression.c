#include "language/lone-expression.h"

#include "base/error.h"
#include "language/run.h"

#include <math.h>

enum {
    MOST_STEPS =
        2000000 /* a field is evaluated while someone types, so it gets some hundredths of a second */
};

typedef struct {
    SvHost host;
    char *warning; /* the first */
} QuietHost;

static void note_warning(SvHost *base, SvRunMessageKind kind, const char *text,
                         SvOrigin *origin G_GNUC_UNUSED)
{
    QuietHost *host = (QuietHost *)base;
    if (kind == SV_RUN_MESSAGE_WARNING && !host->warning)
        host->warning = g_strdup(text);
}

static bool is_name(const char *text)
{
    const char *rest = text + (*text == '$');
    return *rest && !rest[strspn(rest, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_")];
}

static bool is_finite(const SvSetting *setting)
{
    for (int i = 0; i < setting->count; i++)
        if (!isfinite(setting->numbers[i]))
            return false;
    return true;
}

bool sv_expression_evaluate(const char *text, const SvNamedValue *values, size_t count, SvSetting *result,
                            GError **error)
{
    g_autoptr(GPtrArray) settings = g_ptr_array_new_null_terminated(count, g_free, true);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *value = sv_setting_format(&values[i].value);
        if (is_name(values[i].name))
            g_ptr_array_add(settings, g_strconcat(values[i].name, "=", value, NULL));
    }
    QuietHost host = {.host.say = note_warning};
    g_auto(SvRunOutcome) outcome = sv_run(&(SvRunRequest){.text = text,
                                                          .host = &host.host,
                                                          .settings = (const char *const *)settings->pdata,
                                                          .is_expression = true,
                                                          .is_newer = true,
                                                          .step_limit = MOST_STEPS});
    g_autofree char *warning = host.warning;
    if (outcome.error) {
        g_propagate_error(error, g_steal_pointer(&outcome.error));
        return false;
    }
    if (warning || !outcome.has_value || !is_finite(&outcome.value)) {
        g_set_error_literal(
            error, SV_ERROR, SV_ERROR_INVALID,
            warning ? warning
                    : _("the result is not a finite number, a vector of them, text, true or false"));
        return false;
    }
    *result = sv_setting_copy(&outcome.value);
    return true;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv sv_expression_list_names(const char *text, GError **error)
{
    QuietHost host = {.host.say = note_warning};
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, g_free, true);
    g_auto(SvRunOutcome) outcome =
        sv_run(&(SvRunRequest){.text = text, .host = &host.host, .is_expression = true, .read_names = names});
    g_free(host.warning);
    if (outcome.error) {
        g_propagate_error(error, g_steal_pointer(&outcome.error));
        return NULL;
    }
    g_ptr_array_sort(names, compare_names);
    return g_strdupv((GStrv)names->pdata);
}
