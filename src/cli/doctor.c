/* `selvage doctor`: all that a report about a graphics card needs, in one paste. It is meant for the
 * developers too, so its labels are not translated. */
#include "cli/commands.h"
#include "render/gl/gl-engine.h"
#include "render/trial.h"
#include "render/verdict.h"

#include <stdio.h>

enum {
    SOFTWARE_SHRINK = 4 /* a software driver is timed on a picture this much smaller each way */
};

typedef struct {
    SvTrial *trial;
    int width, height;
} Examination;

/* The row is begun first, so that the output names a method that crashes or hangs. */
static bool examine(const Examination *examination, const char *name, SvEngine *engine)
{
    printf("%-14s", name);
    fflush(stdout);
    g_autoptr(GError) error = NULL;
    SvTrialTimes times;
    if (!sv_trial_check(examination->trial, engine, &error) ||
        !sv_trial_time(examination->trial, engine, examination->width, examination->height, &times, &error)) {
        printf("FAILED: %s\n", error->message);
        return false;
    }
    printf("%9.1f %9.1f  %s\n", times.opaque, times.see_through,
           engine->stats.lost_fragments > 0 ? "right but for the coplanar faces that it drops" : "right");
    return true;
}

static void print_verdict(SvGlDriver driver)
{
    if (driver.is_software) {
        puts("\nauto takes cpu: the driver is software.");
        return;
    }
    g_auto(SvVerdict) verdict = sv_verdict_reach(driver.name);
    if (verdict.fault)
        printf("\nauto takes cpu: %s.\n", verdict.fault);
    else
        puts(verdict.is_faster ? "\nauto takes gl." : "\nauto takes cpu: it is faster here.");
}

bool sv_command_doctor(const SvOptions *options, SvTerminal *terminal G_GNUC_UNUSED, GError **error)
{
    g_autoptr(SvTrial) trial = sv_trial_new();
    printf("selvage " PACKAGE_VERSION "\ncpu: %s, %u processors\n", sv_trial_cpu(trial)->method,
           g_get_num_processors());
    SvEngineParams params = {.kind = SV_ENGINE_GL, .method = options->method};
    g_autoptr(SvEngine) first = sv_engine_new(&params, error);
    if (!first)
        return false;
    const SvGlDriver driver = sv_gl_engine_driver(first);
    printf("gl: %s; %s\n\n", driver.name, driver.is_robust ? "robust context" : "no robust context");

    const int shrink = driver.is_software ? SOFTWARE_SHRINK : 1;
    const Examination examination = {trial, SV_TRIAL_WIDTH / shrink, SV_TRIAL_HEIGHT / shrink};
    printf("Milliseconds for a frame of %dx%d:\n%-14s%9s %9s\n", examination.width, examination.height, "",
           "shaded", "xray");
    examine(&examination, "cpu", sv_trial_cpu(trial));
    unsigned long failures = 0;
    for (const char *const *method = sv_engine_methods(SV_ENGINE_GL); *method; method++) {
        if (options->method && !g_str_equal(*method, options->method))
            continue;
        params.method = *method;
        g_autoptr(SvEngine) engine = sv_engine_new(&params, error);
        if (!engine)
            return false;
        failures += !examine(&examination, *method, engine);
    }
    print_verdict(driver);
    fflush(stdout);
    if (failures > 0)
        g_set_error(error, SV_ERROR, SV_ERROR_FAILED,
                    ngettext("%lu method failed", "%lu methods failed", failures), failures);
    return failures == 0;
}
