/* Large models, each opened and orbited by the real program: the rack scene with ten and fifty times its
 * leaves, and a boolean of two million triangles. */
#include "bench/measure.h"
#include "render/framing.h"

#include <glib/gstdio.h>
#include <stdio.h>

enum {
    RACK_BRACKETS = 500,
    RACK_COLUMNS = 25,
};

static const char bracket[] =
    "<box size='10 10 10'/><box size='10 8 8' translate='0 2 2'/>"
    "<cylinder height='2' radius='2' sides='16' translate='5 6 0'/>"
    "<cylinder height='2' radius='2' sides='16' rotate='90 0 0' translate='5 2 6'/>";

static const char dense_boolean[] =
    "<selvage version='1'><difference>"
    "<torus radius='30' tube-radius='14' sides='1000' tube-sides='500'/>"
    "<torus radius='24' tube-radius='11' sides='1000' tube-sides='500' rotate='50 20 0' translate='8 0 0'/>"
    "</difference></selvage>";

static SvBenchScene write_scene(const char *name, const char *text, SvVec3 eye, SvVec3 target)
{
    g_autoptr(GError) error = NULL;
    SvBenchScene scene = {g_strdup(name), NULL, {eye, target, SV_DEFAULT_FOV, 0}};
    const int descriptor = g_file_open_tmp("selvage-bench-XXXXXX.selvage", &scene.path, &error);
    sv_bench_check(error);
    g_close(descriptor, NULL);
    g_file_set_contents(scene.path, text, -1, &error);
    sv_bench_check(error);
    return scene;
}

/* Every bracket is spelt out, and the camera backs away so that the rack fills as much of the picture. */
static SvBenchScene write_rack(int factor)
{
    const double growth = sqrt(factor);
    const int columns = (int)lround(RACK_COLUMNS * growth);
    g_autoptr(GString) text = g_string_new("<selvage version='1'>\n");
    for (int i = 0; i < RACK_BRACKETS * factor; i++)
        g_string_append_printf(text, "<difference translate='%d %d 0'>%s</difference>\n", 12 * (i % columns),
                               14 * (i / columns), bracket);
    g_string_append(text, "</selvage>\n");
    g_autofree char *name = g_strdup_printf("%d leaves", 4 * RACK_BRACKETS * factor);
    return write_scene(name, text->str, sv_vec3_scale(sv_vec3(450, -260, 380), growth),
                       sv_vec3_scale(sv_vec3(149, 138, -10), growth));
}

static void measure(const SvBenchScene *scenes, size_t count, SvEngineKind kind)
{
    g_autofree SvMeasurement *best = g_new0(SvMeasurement, count);
    for (int round = 0; round < sv_bench_rounds(); round++)
        for (size_t i = 0; i < count; i++)
            sv_measurement_keep(&best[i], sv_bench_selvage(&scenes[i], kind));
    for (size_t i = 0; i < count; i++)
        printf("%-18s %-6s %9.2f %8.2fx %8.0f %14.1f\n", scenes[i].name, sv_engine_kind_name(kind),
               best[i].milliseconds, best[i].milliseconds / best[0].milliseconds, best[i].megabytes,
               best[i].seconds);
    fflush(stdout);
}

int main(void)
{
    const SvBenchScene scenes[] = {
        write_rack(1), write_rack(10), write_rack(50),
        write_scene("2000000 triangles", dense_boolean, sv_vec3(90, -120, 100), sv_vec3(0, 0, -4))};

    printf("%-18s %-6s %9s %9s %8s %14s\n", "model", "engine", "frame ms", "of first", "peak MB",
           "open + orbit s");
    for (SvEngineKind kind = SV_ENGINE_CPU; kind <= SV_ENGINE_GL; kind++)
        if (sv_bench_wants_engine(kind))
            measure(scenes, G_N_ELEMENTS(scenes), kind);
    for (size_t i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_unlink(scenes[i].path);
        g_free(scenes[i].path);
        g_free(scenes[i].name);
    }
    return 0;
}
