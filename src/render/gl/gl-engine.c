/* Divides a frame into tiles that fit the memory budget, and draws each until it has had room enough. */
#include "render/gl/gl-engine.h"

#include "render/gl/lines.h"

#define DEFAULT_BUDGET ((size_t)256 << 20)

enum {
    LONGEST_SIDE = 2048, /* of a tile, which bounds the targets */
    SHORTEST_SIDE = 8,
    CACHED_PLANS = 8,
};

/* How the last pass like this one ended, which is how the next begins. */
typedef struct {
    size_t leaf_count;
    int mode;
    SvGlPlan plan;
} CachedPlan;

typedef struct {
    SvEngine base;
    const SvGlMethod *chosen; /* NULL for auto */
    SvGlContext *context;
    SvGlTile tile;
    SvGlLines lines;
    CachedPlan plans[CACHED_PLANS];
    size_t next_plan;
    double densest; /* the most places for each pixel that a pool of this pass has needed */
} Engine;

static SvGlPlan *cached_plan(Engine *engine)
{
    const SvGlScene *gl_scene = engine->tile.gl_scene;
    const CachedPlan fresh = {gl_scene->slot_count, gl_scene->block.settings.mode,
                              sv_gl_plan_first(engine->chosen, gl_scene)};
    for (size_t i = 0; i < CACHED_PLANS; i++) {
        CachedPlan *cached = &engine->plans[i];
        if (cached->leaf_count == fresh.leaf_count && cached->mode == fresh.mode)
            return &cached->plan;
    }
    CachedPlan *cached = &engine->plans[engine->next_plan++ % CACHED_PLANS];
    *cached = fresh;
    return &cached->plan;
}

/* Moves auto on from a method that the driver cannot carry out. */
static bool give_up_method(Engine *engine, GError **error)
{
    if (!engine->chosen && sv_gl_plan_fall_back(&engine->tile.plan, engine->tile.gl_scene))
        return true;
    g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                        _("Too many faces lie under one pixel for this method on this OpenGL driver; use the "
                          "cpu engine"));
    return false;
}

static bool check_driver(Engine *engine, GError **error)
{
    const GLenum code = glGetError();
    if (!sv_gl_programs_check(engine->tile.programs, error))
        return false;
    if (code == GL_OUT_OF_MEMORY)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT, _("The OpenGL driver ran out of memory"));
    else if (code != GL_NO_ERROR)
        g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("The OpenGL driver reported error %#x"), code);
    return code == GL_NO_ERROR;
}

static void run_method(SvGlTile *tile, SvRect rect, const SvFrame *frame)
{
    tile->rect = rect;
    sv_gl_tile_begin(tile, frame);
    if (tile->plan.method->direction == SV_GL_CAPTURE)
        sv_gl_capture(tile);
    else if (tile->plan.method->direction == SV_GL_COHERENT)
        sv_gl_peel_coherently(tile);
    else
        sv_gl_peel(tile);
}

/* Passes and iterations are those of the hardest tile, so that they do not depend on the tiling. */
static void add_stats(SvEngineStats *total, const SvEngineStats *tile)
{
    total->fragments += tile->fragments;
    total->lost_fragments += tile->lost_fragments;
    total->geometry_passes = MAX(total->geometry_passes, tile->geometry_passes);
    total->iterations = MAX(total->iterations, tile->iterations);
    total->memory = MAX(total->memory, tile->memory);
}

static bool draw_rect(Engine *engine, SvRect rect, SvFrame *frame, GError **error);

static bool draw_halves(Engine *engine, SvRect rect, SvFrame *frame, GError **error)
{
    SvRect first = rect, second = rect;
    const int width = sv_rect_width(rect), height = sv_rect_height(rect);
    if (width > height)
        first.x1 = second.x0 = rect.x0 + ((width / 2 + 7) & ~7);
    else
        first.y1 = second.y0 = rect.y0 + ((height / 2 + 7) & ~7);
    return draw_rect(engine, first, frame, error) && draw_rect(engine, second, frame, error);
}

/* Auto leaves a method whose tiles would be so small that drawing the scene for each outweighs what it saves.
 */
static void keep_to_budget(Engine *engine)
{
    SvGlTile *tile = &engine->tile;
    while (!engine->chosen && !sv_gl_plan_suits(&tile->plan, tile->gl_scene, &tile->limits))
        sv_gl_plan_fall_back(&tile->plan, tile->gl_scene);
}

static bool draw_rect(Engine *engine, SvRect rect, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    const int side = MAX(sv_rect_width(rect), sv_rect_height(rect));
    for (;;) {
        keep_to_budget(engine);
        const size_t bytes = sv_gl_plan_measure(&tile->plan, tile->gl_scene, rect, &tile->limits).total;
        if (side > LONGEST_SIDE || (bytes > tile->limits.budget && side > SHORTEST_SIDE))
            return draw_halves(engine, rect, frame, error);
        if (bytes != SIZE_MAX) {
            run_method(tile, rect, frame);
            if (!check_driver(engine, error))
                return false;
            if (sv_gl_tile_had_room(tile))
                break;
            if (sv_gl_plan_grow(&tile->plan, &tile->status, &tile->block))
                continue;
        }
        if (!give_up_method(engine, error))
            return false;
    }
    sv_gl_targets_read(&tile->targets, rect, frame, tile->gl_scene->pass->x, tile->gl_scene->pass->y);
    if (frame->lines)
        sv_gl_lines_gather(&engine->lines, tile);
    add_stats(&engine->base.stats, &tile->stats);
    engine->densest = MAX(engine->densest, (double)tile->status.allocated / tile->block.pixels);
    return true;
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
    const bool needs_backs = frame->lines || (engine->chosen && engine->chosen->direction == SV_GL_DUAL);
    if (!sv_gl_scene_set(tile->gl_scene, pass, whole, needs_backs, error))
        return false;
    clear_around(frame, pass, tile->gl_scene->rect);
    if (sv_rect_is_empty(tile->gl_scene->rect))
        return true;

    if (frame->lines && !sv_gl_lines_begin(&engine->lines, tile->gl_scene, whole, error))
        return false;
    SvGlPlan *plan = cached_plan(engine);
    tile->plan = *plan;
    engine->densest = 0;
    if (!draw_rect(engine, tile->gl_scene->rect, frame, error))
        return false;
    if (frame->lines)
        sv_gl_lines_draw(&engine->lines, tile, frame);
    *plan = tile->plan;
    sv_gl_plan_settle(plan, engine->densest);
    engine->base.method = plan->method->name;
    return check_driver(engine, error);
}

static bool draw(SvEngine *base, const SvPass *pass, SvFrame *frame, GError **error)
{
    Engine *engine = (Engine *)base;
    base->stats = (SvEngineStats){0};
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
    sv_gl_scene_free(engine->tile.gl_scene);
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
    engine->tile.gl_scene = sv_gl_scene_new(!params->no_culling);
    sv_gl_tile_init(&engine->tile, params->memory_budget > 0 ? params->memory_budget : DEFAULT_BUDGET);
    sv_gl_context_leave(context);
    return &engine->base;
}
