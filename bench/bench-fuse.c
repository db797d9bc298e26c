/* What fuses cost: a ball with many handles, each fused and then smoothed at its foot. The document is opened
 * with its saved meshes, with none so that each is made anew, and with the same steps but no fuses. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"

#include <stdio.h>
#include <time.h>

#define RADIUS 20.0
#define GOLDEN_ANGLE 2.399963

static void append_point(GString *text, SvVec3 point)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (int axis = 0; axis < 3; axis++)
        g_string_append_printf(text, " %s", g_ascii_formatd(number, sizeof number, "%.3f", point.at[axis]));
}

static GBytes *new_text(int count, const char *fuse)
{
    GString *text = g_string_new("<selvage version='2'><sphere radius='20' sides='192'>");
    for (int i = 0; i < count; i++) {
        const double z = 1 - (2.0 * i + 1) / count, across = sqrt(1 - z * z);
        const SvVec3 out = sv_vec3(across * cos(GOLDEN_ANGLE * i), across * sin(GOLDEN_ANGLE * i), z);
        const SvVec3 east = sv_vec3_unit(sv_vec3_cross(sv_vec3(0, 0, 1), out));
        const SvVec3 at = sv_vec3_scale(out, RADIUS),
                     by = sv_vec3_add_scaled(sv_vec3_scale(east, 5), out, -1.8);
        g_string_append(text, "<step rule='positive'><magnet radius='2.6' core='0.25' curved='true' at='");
        append_point(text, at);
        g_string_append(text, "' by='");
        append_point(text, by);
        g_string_append(text, "' normal='");
        append_point(text, out);
        g_string_append_printf(text, "'/></step>%s<step rule='positive'><fair radius='3' strength='0.25'>",
                               fuse);
        append_point(text, sv_vec3_add(at, by));
        g_string_append(text, "</fair></step>");
    }
    g_string_append(text, "</sphere></selvage>");
    return g_string_free_to_bytes(text);
}

typedef struct {
    SvDocument *document;
    size_t triangles;
    double seconds; /* of the processor */
} Opening;

static Opening open_text(GBytes *text)
{
    g_autoptr(GError) error = NULL;
    const clock_t start = clock();
    SvDocument *document = sv_document_parse(text, "bench.selvage", NULL, NULL, &error);
    sv_bench_check(error);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    sv_scene_check(scene, &error);
    sv_bench_check(error);
    return (Opening){document, scene->triangle_count, (double)(clock() - start) / CLOCKS_PER_SEC};
}

int main(void)
{
    static const int counts[] = {4, 36};
    puts("| Fuses | Triangles | File | Opens in | With no fuses | Fusing all anew "
         "|\n|---|---|---|---|---|---|");
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autoptr(GBytes) plain_text = new_text(counts[i], ""),
                          pending_text = new_text(counts[i], "<step><fuse/></step>");
        const Opening plain = open_text(plain_text), pending = open_text(pending_text);
        g_autoptr(GBytes) saved_text = sv_document_serialise(pending.document, NULL);
        const Opening saved = open_text(saved_text);
        printf("| %d | %zu | %zu kB | %.2f s | %.2f s | %.1f s |\n", counts[i], saved.triangles,
               g_bytes_get_size(saved_text) / 1000, saved.seconds, plain.seconds, pending.seconds);
        sv_document_unref(plain.document);
        sv_document_unref(pending.document);
        sv_document_unref(saved.document);
    }
    return 0;
}
