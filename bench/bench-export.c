/* From a .csg to an STL, as whole processes: each scene against a peer, and two models at three sizes.
 *
 * PEER is a shell command that turns the file "$1" into the STL "$2". If it prints a number, that is taken as
 * its seconds, so that it can leave out its own start. */
#include "bench/measure.h"

#include <glib/gstdio.h>
#include <stdio.h>

enum {
    STL_HEADER_BYTES = 84,
    STL_RECORD_BYTES = 50,
};

static SvMeasurement run_selvage(const char *path, long *triangles)
{
    g_autofree char *stl = g_strconcat(path, ".stl", NULL), *output = NULL;
    const SvMeasurement cost =
        sv_bench_process((const char *[]){"sh", "-c", "exec \"$SELVAGE\" export \"$1\" -o \"$2\" 2>&1",
                                          "selvage", path, stl, NULL},
                         &output);
    GStatBuf status;
    *triangles = g_stat(stl, &status) == 0 ? (status.st_size - STL_HEADER_BYTES) / STL_RECORD_BYTES : 0;
    g_remove(stl);
    return cost;
}

static double run_peer(const char *command, const char *path)
{
    g_autofree char *stl = g_strconcat(path, ".peer.stl", NULL), *output = NULL;
    const double whole =
        sv_bench_process((const char *[]){"sh", "-c", command, "peer", path, stl, NULL}, &output).seconds;
    const double own = g_ascii_strtod(output, NULL);
    g_remove(stl);
    return own > 0 ? own : whole;
}

static void compare_scenes(const char *peer)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    double log_sum = 0;
    printf("%-8s %10s %8s %8s %8s %8s %8s\n", "scene", "triangles", "MB", "cpu s", "seconds", "peer",
           "ratio");
    for (guint i = 0; i < scenes->len; i++) {
        const SvBenchScene *scene = &g_array_index(scenes, SvBenchScene, i);
        double ours = INFINITY, theirs = NAN, megabytes = 0, processor = INFINITY;
        long triangles = 0;
        for (int round = 0; round < sv_bench_rounds(); round++) {
            const SvMeasurement cost = run_selvage(scene->path, &triangles);
            ours = fmin(ours, cost.seconds);
            processor = fmin(processor, cost.processor_seconds);
            megabytes = fmax(megabytes, cost.megabytes);
            theirs = peer ? fmin(theirs, run_peer(peer, scene->path)) : NAN;
        }
        log_sum += log(theirs / ours);
        printf("%-8s %10ld %8.0f %8.3f %8.3f %8.3f %8.1f\n", scene->name, triangles, megabytes, processor,
               ours, theirs, theirs / ours);
        fflush(stdout);
    }
    if (peer)
        printf("geometric mean: %.1f times as fast\n", exp(log_sum / scenes->len));
}

/* Both models have about this many triangles. The first has few leaves, and the second many. */
static void write_spheres(GString *text, double triangles)
{
    const int sides = (int)sqrt(triangles / 2);
    g_string_append_printf(text,
                           "difference() { sphere($fn = %d, r = 20);\n"
                           "multmatrix([[1, 0, 0, 11], [0, 0.6, -0.8, 7], [0, 0.8, 0.6, 5], [0, 0, 0, 1]]) { "
                           "sphere($fn = %d, r = 17); } }\n",
                           sides, sides);
}

static void write_holes(GString *text, double triangles)
{
    const int row = (int)lround(sqrt(triangles / 124));
    g_string_append_printf(text, "difference() { cube(size = [%d, %d, 2]);\n", 3 * row + 1, 3 * row + 1);
    for (int i = 0; i < row * row; i++)
        g_string_append_printf(text,
                               "multmatrix([[1, 0, 0, %d], [0, 1, 0, %d], [0, 0, 1, 0], [0, 0, 0, 1]]) { "
                               "cylinder($fn = 32, h = 2, r1 = 1, r2 = 1); }\n",
                               3 * (i % row) + 2, 3 * (i / row) + 2);
    g_string_append(text, "}\n");
}

static void scale(const char *name, void (*write)(GString *text, double triangles))
{
    g_autofree char *path = g_strdup_printf("%s/%s.csg", g_getenv("SELVAGE_SCENES"), name);
    double before = NAN;
    for (long given = 20000; given <= 2000000; given *= 10) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        write(text, (double)given);
        g_file_set_contents(path, text->str, (gssize)text->len, &error);
        sv_bench_check(error);
        long triangles;
        const SvMeasurement cost = run_selvage(path, &triangles);
        printf("%-8s %10ld %10ld %8.0f %8.3f %8.1f\n", name, given, triangles, cost.megabytes,
               cost.processor_seconds, cost.processor_seconds / before);
        fflush(stdout);
        before = cost.processor_seconds;
    }
}

int main(void)
{
    compare_scenes(g_getenv("PEER"));
    if (g_getenv("SCENES"))
        return 0;
    printf("\n%-8s %10s %10s %8s %8s %8s\n", "model", "given", "written", "MB", "cpu s", "growth");
    scale("spheres", write_spheres);
    scale("holes", write_holes);
    return 0;
}
