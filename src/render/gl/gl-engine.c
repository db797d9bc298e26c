/* Divides a frame into tiles that fit the memory budget, and draws each until it has had room enough. */
#include "render/gl/gl-engine.h"

#include "render/gl/tile.h"

#define DEFAULT_BUDGET ((size_t)256 << 20)
#define SPARE_ROOM 1.25

enum {
    LONGEST_SIDE = 2048, /* of a tile, which bounds the targets */
    SHORTEST_SIDE = 8,
    REMEMBERED_ROOMS = 8,
};

/* The room that passes like one before are given to begin with. */
typedef struct {
    const SvGlMethod *method;
    size_t leaf_count;
    int view;
    SvGlRoom room;
} Memory;

typedef struct {
    SvEngine base;
    const SvGlMethod *chosen; /* NULL for auto */
    SvGlContext *context;
    SvGlTile tile;
    Memory memories[REMEMBERED_ROOMS];
    size_t next_memory;
    double densest; /* the most places for each pixel that a pool of this pass has needed */
} Engine;

static SvGlRoom *recall_room(Engine *engine, const SvGlMethod *method)
{
    const SvGlStage *stage = engine->tile.stage;
    const bool capture = method->direction == SV_GL_CAPTURE;
    const Memory fresh = {method,
                          stage->pass->scene->leaf_count,
                          stage->block.settings.view,
                          {.places = capture ? 8 : 2 * method->cells, .tally_places = capture ? 4 : 8}};
    for (size_t i = 0; i < REMEMBERED_ROOMS; i++) {
        Memory *memory = &engine->memories[i];
        if (memory->method == fresh.method && memory->leaf_count == fresh.leaf_count &&
            memory->view == fresh.view)
            return &memory->room;
    }
    Memory *memory = &engine->memories[engine->next_memory++ % REMEMBERED_ROOMS];
    *memory = fresh;
    return &memory->room;
}

static bool fail_too_deep(GError **error)
{
    g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                        _("Too many faces lie under one pixel for this method on this OpenGL driver; use the "
                          "method peel-2p or the cpu engine"));
    return false;
}

static bool make_more_room(SvGlTile *tile, GError **error)
{
    const SvGlStatus *status = &tile->status;
    SvGlRoom *room = &tile->room;
    const bool in_registers =
        tile->method->direction == SV_GL_CAPTURE && room->tally_places <= SV_GL_MOST_TALLY_REGISTERS;

    /* A walk that lacked crossings may have filled its tally only for that reason. */
    if (status->allocated > tile->block.places)
        room->places = SPARE_ROOM * status->allocated / tile->block.pixels;
    else if (status->deepest)
        room->places = ceil(SPARE_ROOM * status->deepest);
    else if (status->cut_short && in_registers)
        room->tally_places = 2 * SV_GL_MOST_TALLY_REGISTERS;
    else if (status->cut_short)
        return fail_too_deep(error);
    else
        room->tally_places *= in_registers ? 4 : 2;
    return true;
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

static void run_method(SvGlTile *tile, SvGlRect rect, const SvFrame *frame)
{
    tile->rect = rect;
    sv_gl_tile_begin(tile, frame);
    if (tile->method->direction == SV_GL_CAPTURE)
        sv_gl_capture(tile);
    else if (tile->method->direction == SV_GL_COHERENT)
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

static bool draw_rect(Engine *engine, SvGlRect rect, SvFrame *frame, GError **error);

static bool draw_halves(Engine *engine, SvGlRect rect, SvFrame *frame, GError **error)
{
    SvGlRect first = rect, second = rect;
    const int width = rect.right - rect.left, height = rect.bottom - rect.top;
    if (width > height)
        first.right = second.left = rect.left + ((width / 2 + 7) & ~7);
    else
        first.bottom = second.top = rect.top + ((height / 2 + 7) & ~7);
    return draw_rect(engine, first, frame, error) && draw_rect(engine, second, frame, error);
}

static bool draw_rect(Engine *engine, SvGlRect rect, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    const int side = MAX(rect.right - rect.left, rect.bottom - rect.top);
    do {
        const size_t bytes = sv_gl_tile_measure(tile, tile->method, rect, tile->room);
        if (side > LONGEST_SIDE || (bytes > tile->budget && side > SHORTEST_SIDE))
            return draw_halves(engine, rect, frame, error);
        if (bytes == SIZE_MAX)
            return fail_too_deep(error);
        run_method(tile, rect, frame);
        if (!check_driver(engine, error))
            return false;
        if (sv_gl_tile_had_room(tile))
            break;
    } while (make_more_room(tile, error));
    if (!sv_gl_tile_had_room(tile))
        return false;

    sv_gl_targets_read(&tile->targets, rect, frame, tile->stage->pass->x, tile->stage->pass->y);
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

static void clear_around(SvFrame *frame, const SvPass *pass, SvGlRect drawn)
{
    for (int row = 0; row < frame->height; row++) {
        const size_t start = (size_t)row * frame->width;
        if (sv_gl_rect_is_empty(drawn) || pass->y + row < drawn.top || pass->y + row >= drawn.bottom) {
            clear_run(frame, start, frame->width);
        } else {
            clear_run(frame, start, drawn.left - pass->x);
            clear_run(frame, start + (drawn.right - pass->x), pass->x + frame->width - drawn.right);
        }
    }
}

static const SvGlMethod *choose_method(Engine *engine)
{
    return engine->chosen ? engine->chosen : sv_gl_method_find("array");
}

static bool draw_in_context(Engine *engine, const SvPass *pass, SvFrame *frame, GError **error)
{
    SvGlTile *tile = &engine->tile;
    const SvGlRect whole = {pass->x, pass->y, pass->x + frame->width, pass->y + frame->height};
    if (!sv_gl_stage_set(tile->stage, pass, whole, error))
        return false;
    clear_around(frame, pass, tile->stage->rect);
    if (sv_gl_rect_is_empty(tile->stage->rect))
        return true;

    tile->method = choose_method(engine);
    engine->base.method = tile->method->name;
    SvGlRoom *room = recall_room(engine, tile->method);
    tile->room = *room;
    engine->densest = 0;
    if (!draw_rect(engine, tile->stage->rect, frame, error))
        return false;
    *room = tile->room;
    if (sv_gl_method_is_pooled(tile->method))
        room->places = MAX(SPARE_ROOM * engine->densest, 0.9 * room->places);
    return check_driver(engine, error);
}

static bool draw(SvEngine *base, const SvPass *pass, SvFrame *frame, GError **error)
{
    Engine *engine = (Engine *)base;
    base->stats = (SvEngineStats){0};
    if (pass->scene->leaf_count == 0) {
        clear_around(frame, pass, (SvGlRect){0});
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
    sv_gl_stage_free(engine->tile.stage);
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
    engine->base = (SvEngine){
        .kind = SV_ENGINE_GL, .method = chosen ? chosen->name : "auto", .draw = draw, .free = free_engine};
    engine->chosen = chosen;
    engine->context = context;
    engine->tile.stage = sv_gl_stage_new(!params->no_culling);
    sv_gl_tile_init(&engine->tile, params->memory_budget > 0 ? params->memory_budget : DEFAULT_BUDGET);
    sv_gl_context_leave(context);
    return &engine->base;
}
