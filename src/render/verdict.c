#include "render/verdict.h"

#include "base/error.h"
#include "render/gl/gl-engine.h"
#include "render/trial.h"

#include <glib/gstdio.h>

#define GROUP "Verdict"

/* A file for each driver, so that no process overwrites another's. */
static char *verdict_path(const char *driver)
{
    g_autofree char *subject = g_strconcat(PACKAGE_VERSION, " ", driver, NULL);
    g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA1, subject, -1);
    return g_build_filename(g_get_user_cache_dir(), "selvage", "drivers", name, NULL);
}

bool sv_verdict_recall(const char *driver, SvVerdict *verdict)
{
    g_autofree char *path = verdict_path(driver);
    g_autoptr(GKeyFile) file = g_key_file_new();
    if (!g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL) ||
        !g_key_file_has_key(file, GROUP, "faster", NULL))
        return false;
    *verdict = (SvVerdict){g_key_file_get_string(file, GROUP, "fault", NULL),
                           g_key_file_get_boolean(file, GROUP, "faster", NULL),
                           g_key_file_get_boolean(file, GROUP, "seeks", NULL) ? 0 : SV_TECHNIQUE_INTERVALS};
    return true;
}

/* A cache that cannot be written costs only another trial. */
static void remember(const char *driver, const SvVerdict *verdict)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_key_file_set_string(file, GROUP, "driver", driver);
    if (verdict->fault)
        g_key_file_set_string(file, GROUP, "fault", verdict->fault);
    g_key_file_set_boolean(file, GROUP, "faster", verdict->is_faster);
    g_key_file_set_boolean(file, GROUP, "seeks", !(verdict->without & SV_TECHNIQUE_INTERVALS));

    g_autofree char *path = verdict_path(driver), *folder = g_path_get_dirname(path);
    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_key_file_save_to_file(file, path, NULL);
}

static bool try_engine(SvTrial *trial, SvTechniques without, SvTrialTimes *times, GError **error)
{
    g_autoptr(SvEngine) engine =
        sv_gl_engine_new(&(SvEngineParams){.kind = SV_ENGINE_GL, .without = without}, false, error);
    return engine && sv_trial_check(trial, engine, error) &&
           sv_trial_time(trial, engine, SV_TRIAL_WIDTH, SV_TRIAL_HEIGHT, times, error);
}

/* Seeking spares the GPU and keeps the processor busy, so a fast card can be better off without. */
static bool hold_trial(SvVerdict *verdict, GError **error)
{
    g_autoptr(SvTrial) trial = sv_trial_new();
    SvTrialTimes seeking, capturing, cpu;
    if (!try_engine(trial, 0, &seeking, error) ||
        !try_engine(trial, SV_TECHNIQUE_INTERVALS, &capturing, error) ||
        !sv_trial_time(trial, sv_trial_cpu(trial), SV_TRIAL_WIDTH, SV_TRIAL_HEIGHT, &cpu, error))
        return false;
    verdict->without = capturing.opaque < seeking.opaque ? SV_TECHNIQUE_INTERVALS : 0;
    verdict->is_faster = fmin(seeking.opaque, capturing.opaque) < cpu.opaque &&
                         fmin(seeking.see_through, capturing.see_through) < cpu.see_through;
    return true;
}

SvVerdict sv_verdict_reach(const char *driver)
{
    /* This is what stays if the driver crashes or hangs, so that it does so only once. */
    remember(driver, &(SvVerdict){.fault = _("The OpenGL driver did not finish drawing a test scene")});

    SvVerdict verdict = {0};
    g_autoptr(GError) error = NULL;
    if (!hold_trial(&verdict, &error))
        verdict.fault = g_strdup(error->message);
    remember(driver, &verdict);
    return verdict;
}

void sv_verdict_clear(SvVerdict *verdict)
{
    g_clear_pointer(&verdict->fault, g_free);
}
