/* From source to a result, beside the installed OpenSCAD, and a dragged parameter beside an orbit.
 *
 * MODELS names the .scad files to time, with colons between them; OPENSCADPATH finds their libraries.
 * $preview is true throughout, and the figures are processor time: of whole processes, but for "evaluate" and
 * "again". */
#include "bench/measure.h"
#include "formats/openscad/scad-file.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static double best_process_ms(const char *const *argv)
{
    double best = INFINITY;
    for (int round = 0; round < sv_bench_rounds(); round++) {
        g_autofree char *output = NULL;
        best = fmin(best, 1000 * sv_bench_process(argv, &output).processor_seconds);
    }
    return best;
}

/* Within this process. With a cache, all but the first round find the sources compiled, as when a parameter
 * changes. */
static double evaluation_ms(const char *model, SvSourceCache *sources)
{
    double best = INFINITY;
    for (int round = -1; round < sv_bench_rounds(); round++) {
        g_autoptr(GError) error = NULL;
        const clock_t begun = clock();
        g_autoptr(SvCsgTree) tree = sv_scad_evaluate(
            NULL, model, &(SvLoadOptions){.preview = SV_PREVIEW_ON, .sources = sources}, NULL, &error);
        sv_bench_check(error);
        best = fmin(best, 1000.0 * (double)(clock() - begun) / CLOCKS_PER_SEC);
    }
    return best;
}

static void compare_models(char *const *models, const char *csg, const char *png)
{
    const char *selvage = g_getenv("SELVAGE");
    g_autofree char *size = g_strdup_printf("%dx%d", SV_BENCH_WIDTH, SV_BENCH_HEIGHT);
    g_autofree char *their_size = g_strdup_printf("--imgsize=%d,%d", SV_BENCH_WIDTH, SV_BENCH_HEIGHT);
    printf("%-34s | %8s | %8s %6s %8s | %8s %6s | %8s %8s %6s\n", "ms", "openscad", "evaluate", "speed",
           "again", "export", "speed", "preview", "render", "speed");
    double evaluation_product = 1, csg_product = 1, png_product = 1;
    for (char *const *model = models; *model; model++) {
        const double their_csg = best_process_ms((const char *[]){"openscad", "-q", "-o", csg, *model, NULL});
        const double our_csg = best_process_ms(
            (const char *[]){selvage, "export", *model, "-D", "$preview=true", "-o", csg, NULL});
        const double their_png =
            best_process_ms((const char *[]){"openscad", "-q", their_size, "-o", png, *model, NULL});
        const double our_png =
            best_process_ms((const char *[]){selvage, "render", *model, "-D", "$preview=true", "--size", size,
                                             "--samples", "1", "--style", "shaded", "-o", png, NULL});
        g_autofree char *name = g_path_get_basename(*model);
        g_autoptr(SvSourceCache) sources = sv_source_cache_new();
        const double first = evaluation_ms(*model, NULL), again = evaluation_ms(*model, sources);
        printf("%-34s | %8.0f | %8.1f %5.1fx %8.1f | %8.0f %5.1fx | %8.0f %8.0f %5.1fx\n", name, their_csg,
               first, their_csg / first, again, our_csg, their_csg / our_csg, their_png, our_png,
               their_png / our_png);
        evaluation_product *= their_csg / first;
        fflush(stdout);
        csg_product *= their_csg / our_csg;
        png_product *= their_png / our_png;
    }
    const double root = 1.0 / g_strv_length((GStrv)models);
    printf("%-34s | %8s | %14.1fx %8s | %14.1fx | %23.1fx\n", "geometric mean", "",
           pow(evaluation_product, root), "", pow(csg_product, root), pow(png_product, root));
}

static void compare_dragging(const char *box)
{
    const SvDragCost cost = sv_bench_drag(box, "width=40:100");
    printf("\nA frame of the box: %.2f ms in an orbit, %.2f ms while its width changes, which is %.1f orbit "
           "frames\n",
           cost.orbit, cost.drag, cost.drag / cost.orbit);
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    /* OpenSCAD draws only on a display. */
    if (!g_getenv("DISPLAY"))
        return execlp("xvfb-run", "xvfb-run", "-a", argv[0], NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("selvage-bench-XXXXXX", &error);
    sv_bench_check(error);
    g_autofree char *csg = g_build_filename(folder, "model.csg", NULL),
                    *png = g_build_filename(folder, "model.png", NULL);
    g_autofree char *box = g_build_filename(g_getenv("SELVAGE_SOURCE"), "bench", "box-with-lid.scad", NULL);
    g_auto(GStrv) models = g_strsplit(g_getenv("MODELS") ? g_getenv("MODELS") : box, ":", -1);
    compare_models(models, csg, png);
    compare_dragging(box);
    g_unlink(csg);
    g_unlink(png);
    g_rmdir(folder);
    return 0;
}
