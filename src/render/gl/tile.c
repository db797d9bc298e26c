#include "render/gl/tile.h"

#define DEFAULT_BUDGET ((size_t)256 << 20)

void sv_gl_clip_to_leaves(bool clipping)
{
    for (GLenum side = GL_CLIP_DISTANCE0; side <= GL_CLIP_DISTANCE3; side++)
        (clipping ? glEnable : glDisable)(side);
}

void sv_gl_tile_init(SvGlTile *tile, const SvEngineParams *params, bool software, SvEngineStats *stats)
{
    tile->gl_scene = sv_gl_scene_new(params, software);
    tile->programs = sv_gl_programs_new();
    tile->draws = sv_gl_draws_new(tile->gl_scene, stats);
    tile->starting_draws = sv_gl_draws_new(tile->gl_scene, stats);
    tile->line_draws = sv_gl_draws_new(tile->gl_scene, stats);
    tile->order = sv_gl_triangle_order_new();
    tile->readback = sv_gl_readback_new();
    tile->counts_work = params->counts_work && epoxy_has_gl_extension("GL_ARB_pipeline_statistics_query");
    tile->stats = stats;
    glEnable(GL_DEPTH_CLAMP);
    sv_gl_clip_to_leaves(true);
    glGenVertexArrays(1, &tile->empty_vertex_array);
    for (int parity = 0; parity < 2; parity++)
        glGenQueries(G_N_ELEMENTS(tile->queries[parity]), tile->queries[parity]);

    GLint64 most_bytes, most_texels;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most_bytes);
    glGetInteger64v(GL_MAX_TEXTURE_BUFFER_SIZE, &most_texels);
    tile->limits = (SvGlLimits){params->memory_budget > 0 ? params->memory_budget : DEFAULT_BUDGET,
                                MIN(most_bytes, most_texels * 4)};
}

void sv_gl_tile_clear(SvGlTile *tile)
{
    sv_gl_programs_free(tile->programs);
    sv_gl_draws_free(tile->draws);
    sv_gl_draws_free(tile->starting_draws);
    sv_gl_draws_free(tile->line_draws);
    sv_gl_triangle_order_free(tile->order);
    sv_gl_readback_free(tile->readback);
    sv_gl_scene_free(tile->gl_scene);
}

/* As the shaders declare them. A program may have no more than 8 storage blocks, images and outputs together,
 * so what it only reads, it reads as a texture. */
static const struct {
    bool is_image; /* or else a storage block */
    GLuint binding;
    GLenum format; /* of its texture, if it has one */
    SvGlUnit unit;
} store_bindings[SV_GL_STORE_COUNT] = {
    [SV_GL_STORE_STATUS] = {.binding = 0},
    [SV_GL_STORE_WALKS] = {.binding = 1},
    [SV_GL_STORE_WINDINGS] = {false, 3, GL_RG32UI, SV_GL_UNIT_WINDINGS},
    [SV_GL_STORE_HEADS] = {true, 0, GL_R32UI, SV_GL_UNIT_HEADS},
    [SV_GL_STORE_RECORDS] = {true, 1, GL_RGBA32UI, SV_GL_UNIT_RECORDS},
    [SV_GL_STORE_LINKS] = {true, 2, GL_R32UI, SV_GL_UNIT_LINKS},
    [SV_GL_STORE_WINDOWS] = {true, 3, GL_RGBA32UI, SV_GL_UNIT_SCRATCH},
};

static void resize_store(SvGlTile *tile, SvGlStore store, size_t size)
{
    SvGlBuffer *buffer = &tile->stores[store];
    const GLuint binding = store_bindings[store].binding;
    const GLenum format = store_bindings[store].format;
    sv_gl_buffer_set(buffer, NULL, size);
    if (format != GL_NONE)
        sv_gl_buffer_bind_texture(buffer, store_bindings[store].unit, format);
    if (store_bindings[store].is_image)
        sv_gl_buffer_bind_image(buffer, binding, format);
    else
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer->name);
}

/* Stores grow by a little more than they must, and shrink only when the budget makes them. */
static void reserve_stores(SvGlTile *tile)
{
    size_t wanted[SV_GL_STORE_COUNT], total = 0;
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size = tile->report->layout.sizes[store], held = tile->stores[store].size;
        wanted[store] =
            size <= held ? held : MIN((size + size / 4) & ~(size_t)15, tile->limits.largest_store);
        total += wanted[store];
    }
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size =
            MAX(total <= tile->limits.budget ? wanted[store] : tile->report->layout.sizes[store],
                tile->report->layout.sizes[store]);
        if (size != tile->stores[store].size)
            resize_store(tile, store, size);
    }
}

static void clear_store(SvGlTile *tile, SvGlStore store)
{
    sv_gl_buffer_clear(&tile->stores[store], tile->report->layout.sizes[store]);
}

void sv_gl_tile_begin(SvGlTile *tile, SvGlReport *report, const SvFrame *frame)
{
    const SvRect rect = report->rect;
    tile->report = report;
    reserve_stores(tile);
    clear_store(tile, SV_GL_STORE_STATUS);
    clear_store(tile, SV_GL_STORE_WINDINGS);
    sv_gl_targets_begin(&tile->targets, rect, frame);
    tile->block = (SvGlTileBlock){.origin = {rect.x0, rect.y0},
                                  .size = {sv_rect_width(rect), sv_rect_height(rect)},
                                  .pixels = report->layout.pixels,
                                  .places = report->layout.places,
                                  .tally_places = tile->plan.tally_places,
                                  .sentinel_laps = 2,
                                  .counters = report->layout.counters};
    sv_gl_tile_upload_block(tile);
    tile->carries_normals = !frame->normals && !frame->hints && !frame->lines &&
                            !tile->gl_scene->pass->scene->painted &&
                            tile->gl_scene->block.settings.mode != SV_MODE_WIREFRAME;
}

void sv_gl_tile_end(SvGlTile *tile, SvFrame *frame)
{
    const SvPass *pass = tile->gl_scene->pass;
    SvGlReport *report = tile->report;
    sv_gl_targets_read(&tile->targets, tile->readback, report->rect, frame, pass->x, pass->y);
    sv_gl_readback_buffer(tile->readback, &tile->stores[SV_GL_STORE_STATUS], &report->status,
                          sizeof report->status);
}

void sv_gl_tile_upload_block(SvGlTile *tile)
{
    sv_gl_buffer_set(&tile->block_buffer, &tile->block, sizeof tile->block);
    glBindBufferBase(GL_UNIFORM_BUFFER, SV_GL_BLOCK_TILE, tile->block_buffer.name);
}

void sv_gl_tile_empty_hold(SvGlTile *tile)
{
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    clear_store(tile, SV_GL_STORE_HEADS);
    sv_gl_buffer_clear(&tile->stores[SV_GL_STORE_STATUS], sizeof tile->report->status.allocated);
}

void sv_gl_tile_use(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches)
{
    SvGlVariant variant = {.program = program, .switches = switches};
    if (program != SV_GL_PROGRAM_COUNT && program != SV_GL_PROGRAM_REMAINING) {
        variant.hold = tile->plan.method->hold;
        variant.cells = tile->plan.method->cells;
        variant.switches |= tile->carries_normals ? SV_GL_CARRIES_NORMALS : 0;
    }
    if (program == SV_GL_PROGRAM_WALK_SORTED || program == SV_GL_PROGRAM_WALK_LAYERS) {
        variant.mode = tile->gl_scene->block.settings.mode;
        variant.switches |=
            tile->gl_scene->block.settings.options & SV_OPTION_ONE_MATERIAL ? SV_GL_ONE_MATERIAL : 0;
        variant.tally_registers = sv_gl_plan_tally_registers(&tile->plan);
    }
    if (program == SV_GL_PROGRAM_SEEK || program == SV_GL_PROGRAM_SLICES)
        variant.tally_registers = 1; /* they keep no tally, and this one needs no buffer */
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
                    GL_TEXTURE_FETCH_BARRIER_BIT);
    sv_gl_programs_use(tile->programs, variant);
}

void sv_gl_tile_begin_pass(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches)
{
    sv_gl_tile_use(tile, program, switches);
    tile->report->first_passes += tile->block.round == 0;
    tile->report->later_passes += tile->block.round == 1;
    if (!tile->counts_work)
        return;
    sv_gl_readback_query(tile->readback, GL_VERTEX_SHADER_INVOCATIONS_ARB, &tile->stats->vertex_runs);
    sv_gl_readback_query(tile->readback, GL_PRIMITIVES_SUBMITTED_ARB, &tile->stats->drawn_triangles);
}

void sv_gl_tile_end_pass(SvGlTile *tile)
{
    if (!tile->counts_work)
        return;
    glEndQuery(GL_VERTEX_SHADER_INVOCATIONS_ARB);
    glEndQuery(GL_PRIMITIVES_SUBMITTED_ARB);
}

void sv_gl_tile_cover(SvGlTile *tile)
{
    glBindVertexArray(tile->empty_vertex_array);
    sv_gl_clip_to_leaves(false);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    sv_gl_clip_to_leaves(true);
}

void sv_gl_tile_cover_rect(SvGlTile *tile, SvRect rect)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(rect.x0 - tile->block.origin[0], rect.y0 - tile->block.origin[1], sv_rect_width(rect),
              sv_rect_height(rect));
    sv_gl_tile_cover(tile);
    glDisable(GL_SCISSOR_TEST);
}

/* Draws a box with remaining.frag, into a query. A box that passed nothing in the last round is skipped, and
 * so passes nothing in this one. */
static void ask_remaining(SvGlTile *tile, int batch, const SvGlBatch *box)
{
    const uint32_t round = tile->block.round;
    glUniform2f(0, box->near, box->far);
    if (round > 1)
        glBeginConditionalRender(tile->queries[(round - 1) % 2][batch], GL_QUERY_WAIT);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, tile->queries[round % 2][batch]);
    sv_gl_tile_cover_rect(tile, box->rect);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    if (round > 1)
        glEndConditionalRender();
}

void sv_gl_tile_begin_round(SvGlTile *tile, uint32_t round, bool batches)
{
    if (round == 0)
        return;
    tile->block.round = round;
    sv_gl_tile_upload_block(tile);
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_REMAINING, 0);
    ask_remaining(tile, SV_GL_WHOLE_TILE,
                  &(SvGlBatch){.rect = tile->report->rect, .near = -SV_FAR, .far = SV_FAR});
    for (int batch = 0; batches && batch < tile->draws->batch_count; batch++)
        ask_remaining(tile, batch, &tile->draws->batches[batch]);

    /* A round is as much as the GPU is given in one go. */
    glFlush();
}

void sv_gl_tile_if_remaining(const SvGlTile *tile, int batch)
{
    if (tile->block.round > 0)
        glBeginConditionalRender(tile->queries[tile->block.round % 2][batch], GL_QUERY_WAIT);
}

void sv_gl_tile_end_if(const SvGlTile *tile)
{
    if (tile->block.round > 0)
        glEndConditionalRender();
}

void sv_gl_tile_walk(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_SAMPLES);
    sv_gl_tile_use(tile, program, switches);
    sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
    sv_gl_tile_cover(tile);
    sv_gl_tile_end_if(tile);
}

void sv_gl_tile_begin_peeling(SvGlTile *tile)
{
    sv_gl_draws_set(tile->starting_draws, tile->report->rect, SV_GL_DRAW_AT_START, 1);
    if (sv_gl_draws_are_empty(tile->starting_draws))
        return;
    tile->block.counted = true;
    sv_gl_tile_upload_block(tile);
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    sv_gl_tile_begin_pass(tile, SV_GL_PROGRAM_COUNT, 0);
    sv_gl_draws_issue(tile->starting_draws);
    sv_gl_tile_end_pass(tile);
}
