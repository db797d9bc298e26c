/* Every method of the gl engine on stacks of glass plates, as a Markdown table. A base case is followed by
 * one with more pixels, one with more layers, and one with coplanar faces. */
#include "evaluation/evaluation.h"
#include "render/engine.h"

#include <stdio.h>

typedef struct {
    int side, layers, coplanar;
} Case;

static const Case cases[] = {{128, 8, 1}, {384, 8, 1}, {128, 32, 1}, {128, 8, 10}};

enum {
    MOST_FRAMES = 5,
    ENOUGH_MICROSECONDS = 100000,
};

static void check(const GError *error)
{
    if (error) {
        fprintf(stderr, "%s\n", error->message);
        exit(1);
    }
}

/* The plates fill the view and are clear enough that every layer shows. They come in no order of depth. */
static SvScene *make_scene(Case shape)
{
    g_autoptr(SvDocument) document = sv_document_new();
    const int plates = shape.layers / 2;
    for (int i = 0; i < plates * shape.coplanar; i++) {
        SvNode *box = sv_node_new(SV_NODE_BOX);
        box->shape.size = sv_vec3(100, 100, 1);
        box->placement.translation = sv_vec3(-50, -50, -2 * (7 * i % plates));
        box->has_colour = true;
        box->colour = (SvColour){0.3, 0.6, 0.9, 0.04};
        sv_node_tessellate(box);
        sv_node_append(document->root, box);
    }
    return sv_scene_new(document, NULL);
}

/* The best of a few frames, after one that compiles the shaders and finds the room. */
static double time_frame(SvEngine *engine, const SvScene *scene, int side)
{
    const SvViewpoint viewpoint = {.eye = sv_vec3(10, -20, 100), .ortho_height = 40};
    const SvPass pass = {.scene = scene,
                         .camera = sv_camera_new(&viewpoint, side, side, scene->bounds),
                         .look = {.style = SV_STYLE_SHADED},
                         .scale = 1};
    g_autoptr(SvFrame) frame = sv_frame_new(side, side, SV_PLANE_COLOUR);
    g_autoptr(GError) error = NULL;
    sv_engine_draw(engine, &pass, frame, &error);
    check(error);
    gint64 best = G_MAXINT64, spent = 0;
    for (int i = 0; i < MOST_FRAMES && spent < ENOUGH_MICROSECONDS; i++) {
        const gint64 begun = g_get_monotonic_time();
        sv_engine_draw(engine, &pass, frame, &error);
        const gint64 taken = g_get_monotonic_time() - begun;
        check(error);
        best = MIN(best, taken);
        spent += taken;
    }
    return (double)best / 1000;
}

static void print_row(const char *method)
{
    printf("| `%s` |", method);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SvEngine) engine =
            sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_GL, .method = method}, &error);
        check(error);
        g_autoptr(SvScene) scene = make_scene(cases[i]);
        const double milliseconds = time_frame(engine, scene, cases[i].side);
        const SvEngineStats *stats = &engine->stats;
        printf(" %.0f ms, %u, %.1f MB, %.2f |", milliseconds, stats->geometry_passes,
               (double)stats->memory / 1e6, 1 - (double)stats->lost_fragments / (double)stats->fragments);
    }
    printf("\n");
    fflush(stdout);
}

/* Arguments name the methods to run; with none, all do. */
int main(int argc, char **argv)
{
    printf("Each cell: time, geometry passes, memory, R_h.\n\n| Method |");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        printf(" %d², %d layers of %d |", cases[i].side, cases[i].layers, cases[i].coplanar);
    printf("\n|---|");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        printf("---|");
    printf("\n");
    const char *const *methods =
        argc > 1 ? (const char *const *)argv + 1 : sv_engine_methods(SV_ENGINE_GL) + 1;
    for (; *methods; methods++)
        if (!g_str_equal(*methods, "seek") &&
            !g_str_equal(*methods, "hybrid")) /* on glass, array and peel-list */
            print_row(*methods);
    return 0;
}
