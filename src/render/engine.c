#include "render/engine.h"

#include "base/error.h"
#include "render/cpu/cpu-engine.h"
#include "render/gl/gl-engine.h"
#include "render/verdict.h"

#include <string.h>

static const char *const kind_names[] = {
    [SV_ENGINE_AUTO] = "auto", [SV_ENGINE_CPU] = "cpu", [SV_ENGINE_GL] = "gl"};

const char *sv_engine_kind_name(SvEngineKind kind)
{
    return kind_names[kind];
}

bool sv_engine_kind_parse(const char *name, SvEngineKind *kind)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kind_names); i++)
        if (strcmp(name, kind_names[i]) == 0) {
            *kind = (SvEngineKind)i;
            return true;
        }
    return false;
}

const char *const *sv_engine_methods(SvEngineKind kind)
{
    static const char *const only_auto[] = {"auto", NULL};
    return kind == SV_ENGINE_CPU  ? sv_cpu_engine_methods()
           : kind == SV_ENGINE_GL ? sv_gl_engine_methods()
                                  : only_auto;
}

/* The engine that `kind` allows and that has the method. */
static bool find_method(const char *method, SvEngineKind *kind, GError **error)
{
    g_autoptr(GString) known = g_string_new("auto");
    static const SvEngineKind candidates[] = {SV_ENGINE_CPU, SV_ENGINE_GL};
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        const SvEngineKind candidate = candidates[i];
        if (*kind != SV_ENGINE_AUTO && *kind != candidate)
            continue;
        for (const char *const *name = sv_engine_methods(candidate) + 1; *name; name++) {
            if (strcmp(*name, method) == 0) {
                *kind = candidate;
                return true;
            }
            g_string_append_printf(known, ", %s", *name);
        }
    }
    g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("The engine “%s” has no method “%s”. It has: %s"),
                sv_engine_kind_name(*kind), method, known->str);
    return false;
}

void sv_engine_stand_in(SvEngine *cpu, const char *cause)
{
    g_free(cpu->notice);
    cpu->notice =
        g_strdup_printf(_("%s, so the cpu engine draws instead. “selvage doctor” tells more."), cause);
}

/* Takes over `gl`, and returns the engine that its driver's verdict allows. Auto tells of a fault only when
 * it is found, and gl that was asked for by name whenever it is refused. */
static SvEngine *obey_verdict(SvEngine *gl, SvEngineParams params)
{
    g_autoptr(SvEngine) candidate = gl;
    const char *driver = sv_gl_engine_driver(gl).name;
    g_auto(SvVerdict) verdict = {0};
    const bool is_new = !sv_verdict_recall(driver, &verdict), is_named = params.kind == SV_ENGINE_GL;
    if (is_new)
        verdict = sv_verdict_reach(driver);
    if (!verdict.fault && (verdict.is_faster || is_named)) {
        if (!params.method)
            sv_gl_engine_do_without(gl, verdict.without);
        return g_steal_pointer(&candidate);
    }
    SvEngine *cpu = sv_cpu_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU, .threads = params.threads});
    if (verdict.fault && (is_new || is_named))
        sv_engine_stand_in(cpu, verdict.fault);
    return cpu;
}

SvEngine *sv_engine_new(const SvEngineParams *params, GError **error)
{
    SvEngineParams chosen = *params;
    if (g_strcmp0(chosen.method, "auto") == 0)
        chosen.method = NULL;
    if (chosen.method && !find_method(chosen.method, &chosen.kind, error))
        return NULL;

    if (chosen.kind == SV_ENGINE_CPU)
        return sv_cpu_engine_new(&chosen);
    const bool is_auto = chosen.kind == SV_ENGINE_AUTO;
    SvEngine *gl = sv_gl_engine_new(&chosen, is_auto, is_auto ? NULL : error);
    if (!gl)
        return is_auto ? sv_cpu_engine_new(&chosen) : NULL;
    return is_auto || (chosen.falls_back && !sv_gl_engine_driver(gl).is_software) ? obey_verdict(gl, chosen)
                                                                                  : gl;
}

bool sv_engine_has_hardware(void)
{
    g_autoptr(SvEngine) engine = sv_gl_engine_new(&(SvEngineParams){.kind = SV_ENGINE_GL}, true, NULL);
    return engine != NULL;
}

void sv_engine_free(SvEngine *engine)
{
    g_free(engine->notice);
    engine->free(engine);
}

bool sv_engine_draw(SvEngine *engine, const SvPass *pass, SvFrame *frame, GError **error)
{
    engine->stats = (SvEngineStats){0};
    return engine->draw(engine, pass, frame, error);
}
