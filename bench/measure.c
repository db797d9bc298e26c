#include "bench/measure.h"

#include "base/median.h"
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "render/framing.h"

#include <json-glib/json-glib.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>

static const struct {
    const char *name;
    SvVec3 eye, target;
} cameras[] = {
    {"classic", {{45, -60, 40}}, {{0, 0, 0}}},      {"drilled", {{162, -95, 150}}, {{52, 52, -5}}},
    {"cheese", {{125, -100, 115}}, {{30, 30, 28}}}, {"sponge", {{135, -180, 120}}, {{0, 0, -3}}},
    {"nested", {{104, -58, 95}}, {{44, 22, 0}}},    {"rack", {{450, -260, 380}}, {{149, 138, -10}}},
    {"scans", {{170, -240, 90}}, {{0, 0, 0}}},
};

static void G_GNUC_NORETURN give_up(const char *subject, const char *cause)
{
    g_printerr("%s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

void sv_bench_check(const GError *error)
{
    if (error)
        give_up("benchmark", error->message);
}

static const char *required_variable(const char *name)
{
    const char *value = g_getenv(name);
    if (!value)
        give_up(name, "not set; run the benchmarks through `make bench`");
    return value;
}

static bool is_chosen(const char *variable, const char *name)
{
    const char *list = g_getenv(variable);
    g_auto(GStrv) names = list ? g_strsplit_set(list, " ,", -1) : NULL;
    return !names || g_strv_contains((const char *const *)names, name);
}

static int positive_variable(const char *name, int fallback)
{
    const char *text = g_getenv(name);
    gint64 value = fallback;
    if (text && !g_ascii_string_to_signed(text, 10, 1, G_MAXINT, &value, NULL))
        give_up(name, "not a positive whole number");
    return (int)value;
}

bool sv_bench_wants_engine(SvEngineKind kind)
{
    return is_chosen("ENGINES", sv_engine_kind_name(kind));
}

int sv_bench_rounds(void)
{
    return positive_variable("ROUNDS", 3);
}

int sv_bench_frames(void)
{
    return positive_variable("FRAMES", 12);
}

static void clear_scene(gpointer data)
{
    SvBenchScene *scene = data;
    g_free(scene->name);
    g_free(scene->path);
}

char *sv_bench_find_file(const char *name)
{
    g_autofree char *path = g_build_filename(required_variable("SELVAGE_SCENES"), name, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_free(path);
        path = g_build_filename(required_variable("SELVAGE_SOURCE"), "models", name, NULL);
    }
    return is_chosen("SCENES", name) && g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

GArray *sv_bench_scenes(void)
{
    GArray *scenes = g_array_new(FALSE, FALSE, sizeof(SvBenchScene));
    g_array_set_clear_func(scenes, clear_scene);
    for (size_t i = 0; i < G_N_ELEMENTS(cameras); i++) {
        g_autofree char *path =
            g_strdup_printf("%s/%s.csg", required_variable("SELVAGE_SCENES"), cameras[i].name);
        if (!is_chosen("SCENES", cameras[i].name) || !g_file_test(path, G_FILE_TEST_EXISTS))
            continue;
        const SvBenchScene scene = {g_strdup(cameras[i].name),
                                    g_steal_pointer(&path),
                                    {cameras[i].eye, cameras[i].target, SV_DEFAULT_FOV, 0}};
        g_array_append_val(scenes, scene);
    }
    return scenes;
}

/* GSubprocess cannot tell a process's peak memory, but wait4() can. */
SvMeasurement sv_bench_process(const char *const *argv, char **text)
{
    g_autoptr(GError) error = NULL;
    GPid child;
    int output;
    const gint64 begun = g_get_monotonic_time();
    g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH, NULL,
                             NULL, &child, NULL, &output, NULL, &error);
    sv_bench_check(error);

    g_autoptr(GIOChannel) channel = g_io_channel_unix_new(output);
    g_io_channel_set_close_on_unref(channel, TRUE);
    g_io_channel_read_to_end(channel, text, &(gsize){0}, &error);
    sv_bench_check(error);
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child || status != 0)
        give_up(argv[0], **text ? *text : "failed");
    struct timeval busy;
    timeradd(&usage.ru_utime, &usage.ru_stime, &busy);
    return (SvMeasurement){.processor_seconds = (double)busy.tv_sec + (double)busy.tv_usec / G_USEC_PER_SEC,
                           .megabytes = (double)usage.ru_maxrss * 1024e-6,
                           .seconds = (double)(g_get_monotonic_time() - begun) / G_USEC_PER_SEC};
}

SvMeasurement sv_bench_run(const char *const *argv)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    const SvMeasurement cost = sv_bench_process(argv, &text);
    g_autoptr(JsonParser) parser = json_parser_new();
    json_parser_load_from_data(parser, text, -1, &error);
    sv_bench_check(error);

    JsonObject *result = json_node_get_object(json_parser_get_root(parser));
    return (SvMeasurement){
        .milliseconds = json_object_get_double_member(result, "median_ms"),
        .megabytes = cost.megabytes,
        .seconds = cost.seconds,
        .wrong_share = json_object_get_double_member_with_default(result, "wrong_share", 0),
        .frames_per_second = json_object_get_double_member_with_default(result, "frames_per_second", 0),
        .width = (int)json_object_get_int_member_with_default(result, "width", 0),
        .height = (int)json_object_get_int_member_with_default(result, "height", 0),
    };
}

static char *format_point(SvVec3 point)
{
    return g_strdup_printf("%.9g,%.9g,%.9g", point.x, point.y, point.z);
}

SvMeasurement sv_bench_selvage(const SvBenchScene *scene, SvEngineKind kind)
{
    g_autofree char *eye = format_point(scene->viewpoint.eye),
                    *target = format_point(scene->viewpoint.target);
    g_autofree char *frames = g_strdup_printf("%d", sv_bench_frames());
    g_autofree char *size = g_strdup_printf("%dx%d", SV_BENCH_WIDTH, SV_BENCH_HEIGHT);
    return sv_bench_run((const char *[]){required_variable("SELVAGE"), "bench", scene->path, "--frames",
                                         frames, "--size", size, "--eye", eye, "--target", target, "--fov",
                                         G_STRINGIFY(SV_DEFAULT_FOV), "--engine", sv_engine_kind_name(kind),
                                         NULL});
}

SvMeasurement sv_bench_opencsg(const SvBenchScene *scene, const char *picture_path)
{
    return sv_bench_run((const char *[]){"bench/opencsg/preview", scene->name, picture_path, NULL});
}

SvDragCost sv_bench_drag(const char *path, const char *variation)
{
    g_autofree char *size = g_strdup_printf("%dx%d", SV_BENCH_WIDTH, SV_BENCH_HEIGHT);
    const char *program = required_variable("SELVAGE");
    const char *orbit[] = {program, "bench", path, "--frames", "61", "--size", size, NULL};
    const char *drag[] = {program,  "bench", path,     "--frames", "61",
                          "--size", size,    "--vary", variation,  NULL};
    SvDragCost cost = {INFINITY, INFINITY};
    for (int round = 0; round < sv_bench_rounds(); round++) {
        cost.orbit = fmin(cost.orbit, sv_bench_run(orbit).milliseconds);
        cost.drag = fmin(cost.drag, sv_bench_run(drag).milliseconds);
    }
    return cost;
}

SvMeasurement sv_bench_window(const SvBenchScene *scene)
{
    g_autofree char *frames = g_strdup_printf("SELVAGE_BENCH_FRAMES=%d", 5 * sv_bench_frames());
    g_autofree char *data = g_strdup_printf("XDG_DATA_HOME=%s/home", required_variable("SELVAGE_SCENES"));
    g_autofree char *state = g_strdup_printf("XDG_STATE_HOME=%s/home", required_variable("SELVAGE_SCENES"));
    const char *const argv[] = {
        "xvfb-run",  "-a", "-s",  "-screen 0 1920x1200x24", "env",
        frames,      data, state, "GTK_A11Y=none",          required_variable("SELVAGE"),
        scene->path, NULL};
    const bool has_display = g_getenv("DISPLAY") || g_getenv("WAYLAND_DISPLAY");
    return sv_bench_run(has_display ? argv + 4 : argv);
}

void sv_measurement_keep(SvMeasurement *best, SvMeasurement latest)
{
    latest.megabytes = fmax(latest.megabytes, best->megabytes);
    if (best->milliseconds == 0 || latest.milliseconds < best->milliseconds)
        *best = latest;
    best->megabytes = latest.megabytes;
}

double sv_bench_orbit(const SvViewpoint *start, SvFrameFunc draw, gpointer drawer)
{
    const int count = sv_bench_frames();
    g_autofree double *times = g_new(double, count);
    draw(start, drawer);
    for (int frame = 0; frame < count; frame++) {
        const gint64 begun = g_get_monotonic_time();
        const SvViewpoint viewpoint = sv_viewpoint_turn(start, 360.0 * frame / count);
        draw(&viewpoint, drawer);
        times[frame] = (double)(g_get_monotonic_time() - begun) / 1000;
    }
    return sv_median(times, count);
}

SvBenchPainter sv_bench_painter_new(const SvEngineParams *params)
{
    g_autoptr(GError) error = NULL;
    SvBenchPainter bench = {sv_painter_new(params, &error),
                            {.look = sv_look_default(),
                             .width = SV_BENCH_WIDTH,
                             .height = SV_BENCH_HEIGHT,
                             .samples = 1,
                             .scale = 1},
                            g_new(SvPixel, SV_BENCH_WIDTH * SV_BENCH_HEIGHT)};
    sv_bench_check(error);
    bench.picture.look.style = SV_STYLE_SHADED;
    return bench;
}

void sv_bench_painter_clear(SvBenchPainter *bench)
{
    sv_painter_free(bench->painter);
    g_free(bench->pixels);
}

void sv_bench_painter_paint(const SvViewpoint *viewpoint, gpointer bench)
{
    SvBenchPainter *self = bench;
    g_autoptr(GError) error = NULL;
    self->picture.viewpoint = *viewpoint;
    sv_painter_paint(self->painter, &self->picture, 0, SV_BENCH_HEIGHT, self->pixels, &error);
    sv_bench_check(error);
}

double sv_bench_engine(const SvScene *scene, const SvViewpoint *start, const SvEngineParams *params)
{
    g_auto(SvBenchPainter) bench = sv_bench_painter_new(params);
    bench.picture.scene = scene;
    return sv_bench_orbit(start, sv_bench_painter_paint, &bench);
}

void sv_bench_compare(const SvScene *scene, const SvViewpoint *start, const SvEngineParams params[2],
                      double milliseconds[2])
{
    milliseconds[0] = milliseconds[1] = INFINITY;
    for (int round = 0; round < sv_bench_rounds(); round++)
        for (int i = 0; i < 2; i++)
            milliseconds[i] = fmin(milliseconds[i], sv_bench_engine(scene, start, &params[i]));
}

SvScene *sv_bench_load(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = sv_load(path, NULL, NULL, &error);
    sv_bench_check(error);
    return sv_scene_new(document, NULL);
}
