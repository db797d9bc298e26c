/* Divides a frame into tiles that fit the memory budget, issues them all, and reads them back at once. Only
 * then is it known whether the plan had room enough; if not, it grows and the frame is drawn again. */
#include "render/gl/gl-engine.h"

#include "render/gl/lines.h"
#include "render/gl/seek/seeker.h"

enum {
    LONGEST_SIDE = 2048, /* of a tile, which bounds the targets */
    SHORTEST_SIDE = 8,
    CACHED_PLANS = 8,
};

/* How the last pass like this one ended, which is how the next begins. */
typedef struct {
    size_t leaf_count;
    int mode;
    const SvGlMethod *first_method;
    SvGlPlan plan;
} CachedPlan;

typedef struct {
    SvEngine base;
    const SvGlMethod *chosen; /* NULL for auto */
    SvGlContext *context;
    SvGlTile tile;
    SvGlLines lines;
    SvGlSeeker *seeker;
    CachedPlan plans[CACHED_PLANS];
    size_t next_plan;
    GArray *reports; /* SvGlReport, one for each tile */
} Engine;

static SvGlPlan *cached_plan(Engine *engine)
{
    const SvGlScene *gl_scene = engine->tile.gl_scene;
    const SvGlPlan first = sv_gl_plan_first(engine->chosen, gl_scene);
    const CachedPlan fresh = {gl_scene->slot_count, gl_scene->block.settings.mode, first.method, first};
    for (size_t i = 0; i < CACHED_PLANS; i++) {
        CachedPlan *cached = &engine->plans[i];
        if (cached->leaf_count == fresh.leaf_count && cached->mode == fresh.mode &&
            cached->first_method == fresh.first_method)
            return &cached->plan;
    }
    CachedPlan *cached = &engine->plans[engine->next_plan++ % CACHED_PLANS];
    *cached = fresh;
    return &cached->plan;
}

/* Seeking suits only some scenes, so it gives way as auto does. */
static bool may_change_method(const Engine *engine)
{
    return !engine->chosen || engine->chosen->direction == SV_GL_SEEKING;
}

/* Moves auto on from a method that the driver cannot carry out. */
static bool give_up_method(Engine *engine, GError **error)
{
    if (may_change_method(engine) && sv_gl_plan_fall_back(&engine->tile.plan, engine->tile.gl_scene))
        return true;
    g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                        _("Too many faces lie under one pixel for this method on this OpenGL driver"));
    return false;
}

/* Auto leaves a method whose tiles would be so small that drawing the scene for each outweighs what it saves.
 */
static void keep_to_budget(Engine *engine)
{
    SvGlTile *tile = &engine->tile;
    while (may_change_method(engine) && !sv_gl_plan_suits(&tile->plan, tile->gl_scene, &tile->limits))
        sv_gl_plan_fall_back(&tile->plan, tile->gl_scene);
}

/* Adds a report for each tile. Returns false if the driver has no buffers for even the smallest. */
static bool divide(Engine *engine, SvRect rect)
{
    const SvGlTile *tile = &engine->tile;
    const SvGlReport report = {
        .rect = rect, .layout = sv_gl_plan_measure(&tile->plan, tile->gl_scene, rect, &tile->limits)};
    const int width = sv_rect_width(rect), height = sv_rect_height(rect), side = MAX(width, height);
    if (side <= LONGEST_SIDE && (report.layout.total <= tile->limits.budget || side <= SHORTEST_SIDE)) {
        g_array_append_val(engine->reports, report);
        return report.layout.total != SIZE_MAX;
    }
    SvRect first = rect, second = rect;
    if (width > height)
        first.x1 = second.x0 = rect.x0 + ((width / 2 + 7) & ~7);
    else
        first.y1 = second.y0 = rect.y0 + ((height / 2 + 7) & ~7);
    return divide(engine, first) && divide(engine, second);
}

static void run_method(Engine *engine)
{
    SvGlTile *tile = &engine->tile;
    switch (tile->plan.method->direction) {
    case SV_GL_SEEKING:
        sv_gl_seek(engine->seeker, tile);
        break;
    case SV_GL_CAPTURE:
        sv_gl_capture(tile);
        break;
    case SV_GL_FORWARD:
    case SV_GL_DUAL:
        sv_gl_peel(tile);
        break;
    case SV_GL_COHERENT:
        sv_gl_peel_coherently(tile);
        break;
    }
}

static size_t measure_readback(const Engine *engine, const SvFrame *frame)
{
    const size_t planes =
        !!frame->colour + !!frame->depth + !!frame->normals + !!frame->leaves + !!frame->hints;
    return (size_t)frame->width * frame->height * (4 * planes + !!frame->lines) +
           engine->reports->len * sizeof(SvGlStatus);
}

static bool draw_tiles(Engine *engine, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    engine->base.stats = (SvEngineStats){0};
    sv_gl_readback_begin(tile->readback, measure_readback(engine, frame));
    for (guint i = 0; i < engine->reports->len; i++) {
        if (i > 0)
            glFlush(); /* a tile is as much as the GPU is given in one go */
        sv_gl_tile_begin(tile, &g_array_index(engine->reports, SvGlReport, i), frame);
        run_method(engine);
        sv_gl_tile_end(tile, frame);
        if (frame->lines)
            sv_gl_lines_gather(&engine->lines, tile);
    }
    if (frame->lines)
        sv_gl_lines_draw(&engine->lines, tile, frame);

    /* A refused shader explains the errors that follow from it, and a reset explains a refusal. */
    g_autoptr(GError) failure = NULL;
    sv_gl_readback_finish(tile->readback, engine->context, &failure);
    if (!sv_gl_context_is_lost(engine->context) && !sv_gl_programs_check(tile->programs, error))
        return false;
    if (!failure)
        return true;
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}

/* Passes and iterations are those of the hardest tile, so that they do not depend on the tiling. */
static SvGlNeeds read_reports(Engine *engine)
{
    const SvGlMethod *method = engine->tile.plan.method;
    SvEngineStats *stats = &engine->base.stats;
    SvGlNeeds needs = {0};
    for (guint i = 0; i < engine->reports->len; i++) {
        const SvGlReport *report = &g_array_index(engine->reports, SvGlReport, i);
        const SvGlStatus *status = &report->status;
        double places = status->wanted;
        for (int counter = 0; counter < SV_GL_BUCKETS; counter++)
            places = fmax(places, status->allocated[counter]);
        if (sv_gl_method_is_pooled(method))
            places *= (double)report->layout.counters / (double)(report->layout.pixels * method->cells);
        needs = (SvGlNeeds){fmax(needs.places, places), MAX(needs.rounds, (int)status->later_rounds + 1),
                            needs.trouble | status->trouble};

        stats->fragments += status->held + status->lost;
        stats->lost_fragments += status->lost;
        stats->geometry_passes =
            MAX(stats->geometry_passes, report->first_passes + status->later_rounds * report->later_passes);
        stats->memory = MAX(stats->memory, report->layout.total);
    }
    /* The first round of peeling only finds the first layer. */
    const bool peels = method->direction == SV_GL_FORWARD || method->direction == SV_GL_DUAL;
    stats->iterations = method->direction == SV_GL_COHERENT ? needs.rounds : peels ? needs.rounds - 1 : 1;
    return needs;
}

static bool draw_with_room(Engine *engine, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    for (;;) {
        keep_to_budget(engine);
        g_array_set_size(engine->reports, 0);
        const bool seeks = tile->plan.method->direction == SV_GL_SEEKING;
        if (divide(engine, tile->gl_scene->rect) &&
            (!seeks || sv_gl_seeker_prepare(engine->seeker, tile->gl_scene, &tile->limits))) {
            if (!draw_tiles(engine, frame, error))
                return false;
            const SvGlNeeds needs = read_reports(engine);
            if (sv_gl_plan_meets(&tile->plan, &needs)) {
                sv_gl_plan_settle(&tile->plan, &needs);
                return true;
            }
            if (sv_gl_plan_grow(&tile->plan, &needs))
                continue;
        }
        if (!give_up_method(engine, error))
            return false;
    }
}

static void clear_run(SvFrame *frame, size_t first, size_t count)
{
    if (frame->colour)
        memset(frame->colour + first, 0, count * sizeof *frame->colour);
    if (frame->depth)
        memset(frame->depth + first, 0, count * sizeof *frame->depth);
    if (frame->normals)
        memset(frame->normals + first, 0, count * sizeof *frame->normals);
    if (frame->leaves)
        memset(frame->leaves + first, 0xff, count * sizeof *frame->leaves);
}

static void clear_around(SvFrame *frame, const SvPass *pass, SvRect drawn)
{
    for (int row = 0; row < frame->height; row++) {
        const size_t start = (size_t)row * frame->width;
        if (sv_rect_is_empty(drawn) || pass->y + row < drawn.y0 || pass->y + row >= drawn.y1) {
            clear_run(frame, start, frame->width);
        } else {
            clear_run(frame, start, drawn.x0 - pass->x);
            clear_run(frame, start + (drawn.x1 - pass->x), pass->x + frame->width - drawn.x1);
        }
    }
}

static bool draw_in_context(Engine *engine, const SvPass *pass, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    const SvRect whole = sv_rect(pass->x, pass->y, frame->width, frame->height);
    const bool needs_backs = engine->chosen && engine->chosen->direction == SV_GL_DUAL;
    if (!sv_gl_scene_set(tile->gl_scene, pass, whole, needs_backs, error))
        return false;
    clear_around(frame, pass, tile->gl_scene->rect);
    if (sv_rect_is_empty(tile->gl_scene->rect))
        return true;

    if (frame->lines && !sv_gl_lines_begin(&engine->lines, tile->gl_scene, whole, error))
        return false;
    SvGlPlan *plan = cached_plan(engine);
    tile->plan = *plan;
    if (!draw_with_room(engine, frame, error))
        return false;
    *plan = tile->plan;
    engine->base.method = plan->method->name;
    return true;
}

static bool draw(SvEngine *base, const SvPass *pass, SvFrame *frame, GError **error)
{
    Engine *engine = (Engine *)base;
    if (frame->lines)
        memset(frame->lines, 0, (size_t)frame->width * frame->height);
    if (pass->scene->leaf_count == 0) {
        clear_around(frame, pass, (SvRect){0});
        return true;
    }
    if (!sv_gl_context_enter(engine->context, error))
        return false;
    const bool drawn = draw_in_context(engine, pass, frame, error);
    sv_gl_context_leave(engine->context);
    return drawn;
}

static void free_engine(SvEngine *base)
{
    Engine *engine = (Engine *)base;
    g_array_unref(engine->reports);
    sv_gl_seeker_free(engine->seeker);
    sv_gl_tile_clear(&engine->tile);
    sv_gl_context_free(engine->context);
    g_free(engine);
}

SvEngine *sv_gl_engine_new(const SvEngineParams *params, bool hardware_only, GError **error)
{
    const SvGlMethod *chosen = sv_gl_method_find(params->method);
    if (!chosen && params->method && strcmp(params->method, "auto") != 0) {
        g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("The gl engine has no method “%s”"), params->method);
        return NULL;
    }
    SvGlContext *context = sv_gl_context_new(hardware_only, error);
    if (!context || !sv_gl_context_enter(context, error)) {
        sv_gl_context_free(context);
        return NULL;
    }
    Engine *engine = g_new0(Engine, 1);
    engine->base = (SvEngine){.kind = SV_ENGINE_GL,
                              .method = chosen ? chosen->name : "auto",
                              .draws_lines = true,
                              .draw = draw,
                              .free = free_engine};
    engine->chosen = chosen;
    engine->context = context;
    engine->seeker = sv_gl_seeker_new();
    engine->reports = g_array_new(FALSE, FALSE, sizeof(SvGlReport));
    sv_gl_tile_init(&engine->tile, params, sv_gl_context_is_software(context), &engine->base.stats);
    sv_gl_context_leave(context);
    return &engine->base;
}

void sv_gl_engine_do_without(SvEngine *engine, SvTechniques techniques)
{
    ((Engine *)engine)->tile.gl_scene->without |= techniques;
}

SvGlDriver sv_gl_engine_driver(const SvEngine *engine)
{
    const SvGlContext *context = ((const Engine *)engine)->context;
    return (SvGlDriver){sv_gl_context_driver(context), sv_gl_context_is_software(context),
                        sv_gl_context_is_robust(context)};
}
