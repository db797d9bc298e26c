/* A picture is painted in buckets: rectangles with few enough samples to bound the memory. For each one:
 *
 *   1. The engine draws the solid's samples, for the bucket and an apron around it, which lines and occlusion
 * need.
 *   2. The cpu engine draws whatever overlays there are: ghosts, the selection, and hidden edges.
 *   3. The threads composite all that into pixels, a few rows each (paint/finish.h).
 *
 * A pixel depends on where it lies in the picture and never on its bucket, so buckets meet without seams. In
 * the commonest case, one sample a pixel and no overlay, the engine draws straight into the caller's pixels,
 * over the background, and step 3 has only lines to add. */
#include "render/picture.h"

#include "render/paint/ambient.h"
#include "render/paint/backdrop.h"
#include "render/paint/finish.h"
#include "render/paint/hidden.h"
#include "render/paint/pixel.h"
#include "render/paint/row-workers.h"

enum {
    BUCKET_SAMPLES = 2200000, /* enough for a full-HD frame in one piece */
    BUCKET_ROW_SAMPLES = 4096,
};

#define EDGE_COLOUR ((SvColour){0.09, 0.08, 0.08, 0.86})
#define DRAWING_COLOUR ((SvColour){0, 0, 0, 1})

static const SvLines selection_lines = {.widths = {2, 1, 1, 1, 1}, .ridge_degrees = 32, .valley_degrees = 32};
static const SvLines halo_lines = {.widths = {6}};

struct SvPainter {
    SvEngine *engine;
    SvEngine *cpu; /* for overlays and occlusion; the same as `engine` when that is a cpu engine */
    bool falls_back;
    uint64_t lost_fragments;

    SvRowWorkers row_workers;
    SvSampleStore solid, ghosts, selection;
    SvTracer tracer, outliner,
        halo; /* for the solid's lines, the selection's outline, and the white around that */
    SvTileMarks tile_marks;
    SvHiddenLines hidden;
    SvAmbient ambient;
};

/* How one picture is painted: what is the same for all its buckets. */
typedef struct {
    const SvPicture *picture;
    int side;        /* a pixel has side x side samples */
    int apron;       /* pixels that are drawn beyond a bucket on every side */
    SvPass pass;     /* the solid's, but for its rectangle */
    SvPlanes planes; /* that the solid's samples need */
    SvGrid grid;
    SvLayers layers; /* without the parts that each bucket draws */
    bool composited; /* the samples are averaged, darkened or blended, so the engine cannot lay the background
                      */
} Plan;

SvPainter *sv_painter_new(const SvEngineParams *params, GError **error)
{
    SvEngine *engine = sv_engine_new(params, error);
    if (!engine)
        return NULL;
    SvPainter *painter = g_new0(SvPainter, 1);
    painter->engine = engine;
    painter->falls_back = params->falls_back || (params->kind == SV_ENGINE_AUTO &&
                                                 (!params->method || g_str_equal(params->method, "auto")));
    painter->cpu =
        engine->kind == SV_ENGINE_CPU
            ? engine
            : sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU, .threads = params->threads}, NULL);
    painter->row_workers = sv_row_workers_new(painter->cpu->workers);
    return painter;
}

void sv_painter_free(SvPainter *painter)
{
    sv_ambient_clear(&painter->ambient);
    sv_hidden_lines_clear(&painter->hidden);
    sv_tile_marks_clear(&painter->tile_marks);
    sv_tracer_clear(&painter->halo);
    sv_tracer_clear(&painter->outliner);
    sv_tracer_clear(&painter->tracer);
    sv_sample_store_clear(&painter->selection);
    sv_sample_store_clear(&painter->ghosts);
    sv_sample_store_clear(&painter->solid);
    sv_row_workers_clear(&painter->row_workers);
    if (painter->cpu != painter->engine)
        sv_engine_free(painter->cpu);
    sv_engine_free(painter->engine);
    g_free(painter);
}

SvEngine *sv_painter_engine(SvPainter *painter)
{
    return painter->engine;
}

uint64_t sv_painter_take_lost_fragments(SvPainter *painter)
{
    const uint64_t lost = painter->lost_fragments;
    painter->lost_fragments = 0;
    return lost;
}

char *sv_painter_take_notice(SvPainter *painter)
{
    return g_steal_pointer(&painter->engine->notice);
}

/* Takes over a failure. Returns true if the cpu engine is to try again, and to go on from then. */
static bool fall_back(SvPainter *painter, GError *failure, GError **error)
{
    if (!painter->falls_back || painter->engine == painter->cpu) {
        g_propagate_error(error, failure);
        return false;
    }
    sv_engine_free(painter->engine);
    painter->engine = painter->cpu;
    sv_engine_stand_in(painter->cpu, failure->message);
    g_error_free(failure);
    return true;
}

bool sv_picture_is_opaque(const SvPicture *picture)
{
    const SvBackground background = sv_backdrop_resolve(&picture->look);
    return background.top.alpha >= 1 && background.bottom.alpha >= 1;
}

static SvPass pass_new(const SvPicture *picture, int side)
{
    return (SvPass){
        .scene = picture->scene,
        .camera = sv_camera_new(&picture->viewpoint, picture->width * side, picture->height * side,
                                picture->scene->bounds),
        .sections = picture->sections,
        .look = picture->look,
        .scale = picture->scale * side,
    };
}

static bool draw(SvPainter *painter, const SvPass *pass, SvFrame *frame, GError **error)
{
    if (!sv_engine_draw(painter->engine, pass, frame, error))
        return false;
    painter->lost_fragments += painter->engine->stats.lost_fragments;
    return true;
}

bool sv_painter_measure(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                        float *depths, GError **error)
{
    SvPass pass = pass_new(picture, 1);
    pass.y = first_row;
    SvFrame frame = {.width = picture->width, .height = row_count};
    frame.depth = depths;
    GError *failure = NULL;
    return draw(painter, &pass, &frame, &failure) ||
           (fall_back(painter, failure, error) && draw(painter, &pass, &frame, error));
}

static void plan_lines(SvPainter *painter, Plan *plan)
{
    const SvPicture *picture = plan->picture;
    if (sv_style_info(picture->look.style)->has_lines) {
        sv_tracer_set_lines(&painter->tracer, &picture->look.lines, picture->scale);
        plan->layers.tracer = &painter->tracer;
        plan->layers.line_colour = sv_pixel_from_colour(
            sv_style_info(picture->look.style)->is_drawing ? DRAWING_COLOUR : EDGE_COLOUR);
        if (painter->engine == painter->cpu)
            plan->layers.tile_marks = &painter->tile_marks;
        else
            plan->planes |= painter->engine->draws_lines ? SV_PLANE_LINES : SV_PLANES_FOR_LINES;
        plan->apron = painter->tracer.apron;
    }
    if (sv_style_info(picture->look.style)->has_hidden_lines) {
        sv_hidden_lines_set(&painter->hidden, &picture->look.lines, picture->scale);
        plan->layers.hidden_lines = &painter->hidden;
        plan->apron = MAX(plan->apron, painter->hidden.apron);
    }
    if (picture->selection) {
        sv_tracer_set_lines(&painter->outliner, &selection_lines, picture->scale);
        sv_tracer_set_lines(&painter->halo, &halo_lines, picture->scale);
        plan->layers.outliner = &painter->outliner;
        plan->layers.halo = &painter->halo;
        plan->layers.selection_colour = picture->selection_colour;
        plan->apron = MAX(plan->apron, painter->halo.apron);
    }
}

static void plan_ambient(SvPainter *painter, Plan *plan)
{
    const SvPicture *picture = plan->picture;

    /* Occlusion would falsify an analysis's colours, and has no one surface to darken in a see-through style.
     */
    SvLook look = picture->look;
    look.occlusion &= sv_style_info(look.style)->shows_surface;
    if (!look.occlusion && !look.ground_shadow)
        return;
    sv_ambient_update(&painter->ambient, painter->cpu, picture->scene, &picture->sections, &look);
    plan->layers.sky = look.occlusion ? painter->ambient.sky : NULL;
    plan->layers.shadow = look.ground_shadow ? painter->ambient.shadow : NULL;
    if (plan->layers.sky) {
        plan->planes |= SV_PLANE_DEPTH | SV_PLANE_NORMALS;
        plan->apron = MAX(plan->apron, sv_occlusion_apron(plan->layers.sky, &plan->pass.camera, plan->side));
    }
}

static void plan_picture(SvPainter *painter, const SvPicture *picture, const SvPixel *backdrop, Plan *plan)
{
    const int side = (int)ceil(sqrt(CLAMP(picture->samples, 1, 16)));
    *plan = (Plan){
        .picture = picture,
        .side = side,
        .pass = pass_new(picture, side),
        .planes = SV_PLANE_COLOUR,
        .layers = {.camera = pass_new(picture, 1).camera, .stride = picture->width, .backdrop = backdrop},
    };
    plan_lines(painter, plan);
    plan_ambient(painter, plan);
    if (picture->grid) {
        plan->grid = sv_grid_new(&plan->layers.camera, &picture->viewpoint, picture->scale);
        plan->layers.grid = &plan->grid;
    }

    const bool blends_by_depth = picture->scene->ghosts || picture->selection || picture->grid;
    if (blends_by_depth)
        plan->planes |= SV_PLANE_DEPTH;
    plan->composited = blends_by_depth || side > 1 || plan->layers.sky || plan->layers.shadow;
}

/* Draws the ghosts or the selection. The cpu engine does, because some of gl's methods can drop fragments. */
static const SvSamples *draw_overlay(SvPainter *painter, const Plan *plan, SvRect area, const SvScene *scene,
                                     SvPlanes planes, SvSampleStore *store, GError **error)
{
    SvSamples *samples = sv_sample_store_arrange(store, &plan->pass.camera, plan->side, area, planes);
    SvPass pass = plan->pass;
    pass.scene = scene;
    pass.camera =
        sv_camera_new(&plan->picture->viewpoint, pass.camera.width, pass.camera.height, scene->bounds);
    pass.x = samples->x;
    pass.y = samples->y;
    pass.look = (SvLook){.style = SV_STYLE_SHADED};
    return sv_engine_draw(painter->cpu, &pass, &samples->frame, error) ? samples : NULL;
}

static void hide_ghosts(gconstpointer job, SvRect strip, SvCoverage *ink G_GNUC_UNUSED)
{
    const SvLayers *layers = job;
    sv_samples_hide_ghost(layers->solid, layers->ghosts, strip);
}

static bool draw_overlays(SvPainter *painter, const Plan *plan, SvRect area, SvLayers *layers, GError **error)
{
    const SvScene *ghosts = plan->picture->scene->ghosts;
    if (ghosts) {
        const SvPlanes planes = SV_PLANE_COLOUR | SV_PLANE_DEPTH | (layers->tracer ? SV_PLANES_FOR_LINES : 0);
        layers->ghosts = draw_overlay(painter, plan, area, ghosts, planes, &painter->ghosts, error);
        if (!layers->ghosts)
            return false;
        if (layers->tracer)
            sv_row_workers_run(&painter->row_workers, area, 0, hide_ghosts, layers);
    }
    if (!plan->picture->selection)
        return true;
    layers->selection = draw_overlay(painter, plan, area, plan->picture->selection, SV_PLANES_FOR_LINES,
                                     &painter->selection, error);
    return layers->selection != NULL;
}

static void finish_strip(gconstpointer layers, SvRect strip, SvCoverage *ink)
{
    sv_layers_finish(layers, strip, ink);
}

/* `pixels` points to the bucket's top left pixel, in rows as wide as the picture. */
static bool paint_bucket(SvPainter *painter, const Plan *plan, SvRect bucket, SvPixel *pixels, GError **error)
{
    const SvPicture *picture = plan->picture;
    const SvRect area =
        sv_rect_intersect(sv_rect_grow(bucket, plan->apron), (SvRect){0, 0, picture->width, picture->height});
    /* The caller's pixels can be the colour plane when they are laid out just like it. */
    const bool in_place = plan->side == 1 && sv_rect_width(bucket) == picture->width &&
                          sv_rect_height(area) == sv_rect_height(bucket);
    SvSamples *solid = sv_sample_store_arrange(&painter->solid, &plan->pass.camera, plan->side, area,
                                               in_place ? plan->planes & ~SV_PLANE_COLOUR : plan->planes);
    if (in_place)
        solid->frame.colour = pixels;

    SvLayers layers = plan->layers;
    layers.rect = bucket;
    layers.pixels = pixels;
    layers.solid = solid;
    SvPass pass = plan->pass;
    pass.x = solid->x;
    pass.y = solid->y;
    if (!plan->composited && painter->engine == painter->cpu) {
        pass.backdrop = layers.backdrop + area.y0;
        layers.backdrop = NULL;
    }
    if (layers.tile_marks)
        sv_tile_marks_begin(&painter->tile_marks, &painter->tracer.lines, solid, &pass);
    if (!draw(painter, &pass, &solid->frame, error) || !draw_overlays(painter, plan, area, &layers, error))
        return false;
    if (layers.tile_marks)
        sv_tile_marks_finish(&painter->tile_marks, painter->row_workers.workers);

    if (layers.hidden_lines && !sv_hidden_lines_find(&painter->hidden, painter->cpu, &pass, solid, error))
        return false;
    if (!in_place || layers.backdrop || layers.tracer)
        sv_row_workers_run(&painter->row_workers, bucket, plan->apron, finish_strip, &layers);
    return true;
}

/* Divides `length` into equal parts of at most `most`, and returns the length of one. */
static int even_part(int length, int most)
{
    const int count = (length + most - 1) / most;
    return (length + count - 1) / count;
}

static bool paint_buckets(SvPainter *painter, const SvPicture *picture, SvRect rect, SvPixel *pixels,
                          GError **error)
{
    g_autofree SvPixel *backdrop = sv_backdrop_new(&picture->look, picture->height);
    Plan plan;
    plan_picture(painter, picture, backdrop, &plan);

    const int width = even_part(sv_rect_width(rect), BUCKET_ROW_SAMPLES / plan.side);
    const int height = even_part(sv_rect_height(rect), BUCKET_SAMPLES / (width * plan.side * plan.side));
    for (int y = rect.y0; y < rect.y1; y += height)
        for (int x = rect.x0; x < rect.x1; x += width) {
            const SvRect bucket = sv_rect_intersect(sv_rect(x, y, width, height), rect);
            if (!paint_bucket(painter, &plan, bucket, pixels + (size_t)(y - rect.y0) * picture->width + x,
                              error))
                return false;
        }
    return true;
}

bool sv_painter_paint_rect(SvPainter *painter, const SvPicture *picture, SvRect rect, SvPixel *pixels,
                           GError **error)
{
    GError *failure = NULL;
    return paint_buckets(painter, picture, rect, pixels, &failure) ||
           (fall_back(painter, failure, error) && paint_buckets(painter, picture, rect, pixels, error));
}

bool sv_painter_paint(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                      SvPixel *pixels, GError **error)
{
    return sv_painter_paint_rect(painter, picture, sv_rect(0, first_row, picture->width, row_count), pixels,
                                 error);
}
