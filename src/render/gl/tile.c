#include "render/gl/tile.h"

#include <stddef.h>

void sv_gl_clip_to_leaves(bool clipping)
{
    for (GLenum side = GL_CLIP_DISTANCE0; side <= GL_CLIP_DISTANCE3; side++)
        (clipping ? glEnable : glDisable)(side);
}

void sv_gl_tile_init(SvGlTile *tile, size_t budget)
{
    tile->programs = sv_gl_programs_new();
    tile->draws = sv_gl_draws_new();
    tile->starting_draws = sv_gl_draws_new();
    tile->order = sv_gl_triangle_order_new();
    sv_gl_clip_to_leaves(true);
    glGenVertexArrays(1, &tile->empty_vertex_array);
    glGenQueries(2 * SV_GL_MOST_BATCHES, tile->queries[0]);

    GLint64 most_bytes, most_texels;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most_bytes);
    glGetInteger64v(GL_MAX_TEXTURE_BUFFER_SIZE, &most_texels);
    tile->limits = (SvGlLimits){budget, MIN(most_bytes, most_texels * 4)};
}

void sv_gl_tile_clear(SvGlTile *tile)
{
    sv_gl_programs_free(tile->programs);
    sv_gl_draws_free(tile->draws);
    sv_gl_draws_free(tile->starting_draws);
    sv_gl_triangle_order_free(tile->order);
}

/* As the shaders declare them: an image with a format, or else a storage block. */
static const struct {
    GLuint binding;
    GLenum image_format;
} store_bindings[SV_GL_STORE_COUNT] = {
    [SV_GL_STORE_STATUS] = {0, GL_NONE},  [SV_GL_STORE_WALKS] = {1, GL_NONE},
    [SV_GL_STORE_TALLIES] = {2, GL_NONE}, [SV_GL_STORE_WINDINGS] = {3, GL_NONE},
    [SV_GL_STORE_HEADS] = {0, GL_R32UI},  [SV_GL_STORE_RECORDS] = {1, GL_RGBA32UI},
    [SV_GL_STORE_LINKS] = {2, GL_R32UI},  [SV_GL_STORE_WINDOWS] = {3, GL_RGBA32UI},
};

static void resize_store(SvGlTile *tile, SvGlStore store, size_t size)
{
    SvGlBuffer *buffer = &tile->stores[store];
    const GLuint binding = store_bindings[store].binding;
    sv_gl_buffer_set(buffer, NULL, size);
    if (store_bindings[store].image_format == GL_NONE)
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer->name);
    else
        sv_gl_buffer_bind_image(buffer, binding, store_bindings[store].image_format);
}

/* Stores grow by a little more than they must, and shrink only when the budget makes them. */
static void reserve_stores(SvGlTile *tile)
{
    size_t wanted[SV_GL_STORE_COUNT], total = 0;
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size = tile->layout.sizes[store], held = tile->stores[store].size;
        wanted[store] =
            size <= held ? held : MIN((size + size / 4) & ~(size_t)15, tile->limits.largest_store);
        total += wanted[store];
    }
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size = MAX(total <= tile->limits.budget ? wanted[store] : tile->layout.sizes[store],
                                tile->layout.sizes[store]);
        if (size != tile->stores[store].size)
            resize_store(tile, store, size);
    }
}

static void clear_store(SvGlTile *tile, SvGlStore store)
{
    sv_gl_buffer_clear(&tile->stores[store], tile->layout.sizes[store]);
}

void sv_gl_tile_begin(SvGlTile *tile, const SvFrame *frame)
{
    const SvRect rect = tile->rect;
    tile->layout = sv_gl_plan_measure(&tile->plan, tile->gl_scene, rect, &tile->limits);
    reserve_stores(tile);
    clear_store(tile, SV_GL_STORE_STATUS);
    clear_store(tile, SV_GL_STORE_TALLIES);
    clear_store(tile, SV_GL_STORE_WINDINGS);
    sv_gl_targets_begin(&tile->targets, rect, frame);
    tile->block = (SvGlTileBlock){.origin = {rect.x0, rect.y0},
                                  .size = {sv_rect_width(rect), sv_rect_height(rect)},
                                  .pixels = tile->layout.pixels,
                                  .places = tile->layout.places,
                                  .tally_places = tile->plan.tally_places,
                                  .sentinel_laps = 2};
    tile->carries_normals =
        !frame->normals && !frame->lines && tile->gl_scene->block.settings.mode != SV_MODE_WIREFRAME;
    tile->status = (SvGlStatus){0};
    tile->stats = (SvEngineStats){.memory = tile->layout.total};
}

static void clear_status(const SvGlTile *tile, size_t first, size_t end)
{
    const SvGlStatus zero = {0};
    glBindBuffer(GL_COPY_WRITE_BUFFER, tile->stores[SV_GL_STORE_STATUS].name);
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)first, (GLsizeiptr)(end - first), &zero);
}

void sv_gl_tile_upload_block(SvGlTile *tile)
{
    sv_gl_buffer_set(&tile->block_buffer, &tile->block, sizeof tile->block);
    glBindBufferBase(GL_UNIFORM_BUFFER, SV_GL_BLOCK_TILE, tile->block_buffer.name);
}

void sv_gl_tile_begin_round(SvGlTile *tile, uint32_t round)
{
    tile->block.round = round;
    sv_gl_tile_upload_block(tile);
    if (round > 0)
        clear_status(tile, offsetof(SvGlStatus, held), offsetof(SvGlStatus, tally_full));
}

void sv_gl_tile_empty_hold(SvGlTile *tile)
{
    clear_store(tile, SV_GL_STORE_HEADS);
    clear_status(tile, 0, offsetof(SvGlStatus, held));
}

void sv_gl_tile_use(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches)
{
    SvGlVariant variant = {.program = program, .switches = switches};
    if (program != SV_GL_PROGRAM_COUNT) {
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
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
    sv_gl_programs_use(tile->programs, variant);
}

void sv_gl_tile_cover(SvGlTile *tile)
{
    glBindVertexArray(tile->empty_vertex_array);
    sv_gl_clip_to_leaves(false);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    sv_gl_clip_to_leaves(true);
}

bool sv_gl_tile_had_room(const SvGlTile *tile)
{
    const SvGlStatus *status = &tile->status;
    return status->allocated <= tile->block.places && !status->deepest && !status->tally_full &&
           !status->cut_short;
}

bool sv_gl_tile_walk(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_SAMPLES);
    sv_gl_tile_use(tile, program, switches);
    sv_gl_tile_cover(tile);

    /* A driver that refuses the read leaves nothing undecided, and the engine finds its error. */
    const uint32_t allocated = tile->status.allocated;
    tile->status = (SvGlStatus){0};
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glBindBuffer(GL_COPY_READ_BUFFER, tile->stores[SV_GL_STORE_STATUS].name);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof tile->status, &tile->status);
    tile->stats.fragments += program == SV_GL_PROGRAM_WALK_LAYERS ? tile->status.held + tile->status.lost
                             : switches & SV_GL_RUNS              ? tile->status.allocated
                                                                  : 0;
    tile->stats.lost_fragments += tile->status.lost;
    tile->status.allocated = MAX(tile->status.allocated, allocated);
    return tile->status.undecided && sv_gl_tile_had_room(tile);
}

void sv_gl_tile_begin_peeling(SvGlTile *tile)
{
    sv_gl_draws_set(tile->starting_draws, tile->gl_scene, tile->rect, SV_GL_DRAW_AT_START, 1);
    tile->block.counted = !sv_gl_draws_are_empty(tile->starting_draws);
    sv_gl_tile_begin_round(tile, 0);
    if (!tile->block.counted)
        return;
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_COUNT, 0);
    sv_gl_draws_issue(tile->starting_draws);
    tile->stats.geometry_passes++;
}
