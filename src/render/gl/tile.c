#include "render/gl/tile.h"

#include <stddef.h>

void sv_gl_tile_init(SvGlTile *tile, size_t budget)
{
    tile->programs = sv_gl_programs_new();
    tile->draws = sv_gl_draws_new();
    tile->starting_draws = sv_gl_draws_new();
    tile->order = sv_gl_triangle_order_new();
    glGenVertexArrays(1, &tile->empty_vertex_array);
    glGenQueries(2 * SV_GL_MOST_BATCHES, tile->queries[0]);

    GLint64 most_bytes, most_texels;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most_bytes);
    glGetInteger64v(GL_MAX_TEXTURE_BUFFER_SIZE, &most_texels);
    tile->largest_store = MIN(most_bytes, most_texels * 4);
    tile->budget = budget;
}

void sv_gl_tile_clear(SvGlTile *tile)
{
    sv_gl_programs_free(tile->programs);
    sv_gl_draws_free(tile->draws);
    sv_gl_draws_free(tile->starting_draws);
    sv_gl_triangle_order_free(tile->order);
}

static size_t padded_pixels(SvGlRect rect)
{
    return (size_t)((rect.right - rect.left + 7) & ~7) * ((rect.bottom - rect.top + 7) & ~7);
}

static int tally_registers(const SvGlMethod *method, SvGlRoom room)
{
    return method->direction == SV_GL_CAPTURE && room.tally_places <= SV_GL_MOST_TALLY_REGISTERS
               ? room.tally_places
               : 0;
}

/* In the pool, or in each cell. */
static size_t count_places(const SvGlMethod *method, SvGlRect rect, SvGlRoom room)
{
    if (sv_gl_method_is_pooled(method))
        return (size_t)ceil(room.places * (double)padded_pixels(rect));
    return method->places > 0 ? (size_t)method->places : (size_t)ceil(room.places);
}

static void measure_stores(const SvGlTile *tile, const SvGlMethod *method, SvGlRect rect, SvGlRoom room,
                           size_t sizes[SV_GL_STORE_COUNT])
{
    const size_t pixels = padded_pixels(rect), cells = pixels * method->cells;
    const size_t places = count_places(method, rect, room) * (sv_gl_method_is_pooled(method) ? 1 : cells);
    const size_t head_words = method->hold == SV_GL_HOLD_PAIR ? 3 : method->hold == SV_GL_HOLD_SPANS ? 2 : 1;
    const size_t saved = tally_registers(method, room) > 0 ? 0 : pixels;
    const size_t walks = method->direction == SV_GL_DUAL ? 2 * saved : saved;
    const bool counted = method->direction != SV_GL_CAPTURE && tile->stage->meets_start;
    sizes[SV_GL_STORE_STATUS] = sizeof(SvGlStatus);
    sizes[SV_GL_STORE_HEADS] = cells * head_words * sizeof(uint32_t);
    sizes[SV_GL_STORE_RECORDS] = places * SV_GL_RECORD_BYTES;
    sizes[SV_GL_STORE_LINKS] = method->hold == SV_GL_HOLD_LIST ? places * sizeof(uint32_t) : 0;
    sizes[SV_GL_STORE_WALKS] = walks * SV_GL_WALK_BYTES;
    sizes[SV_GL_STORE_TALLIES] = walks * room.tally_places * SV_GL_TALLY_ENTRY_BYTES;
    sizes[SV_GL_STORE_WINDOWS] = saved * SV_GL_WINDOW_BYTES;
    sizes[SV_GL_STORE_WINDINGS] = counted ? pixels * room.tally_places * SV_GL_TALLY_ENTRY_BYTES : 0;
}

size_t sv_gl_tile_measure(const SvGlTile *tile, const SvGlMethod *method, SvGlRect rect, SvGlRoom room)
{
    size_t sizes[SV_GL_STORE_COUNT], total = 0;
    measure_stores(tile, method, rect, room, sizes);
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        if (sizes[store] > tile->largest_store)
            return SIZE_MAX;
        total += sizes[store];
    }
    return total;
}

static void resize_store(SvGlTile *tile, SvGlStore store, size_t size)
{
    static const struct {
        SvGlUnit unit;
        GLenum format;
    } views[SV_GL_STORE_COUNT] = {
        [SV_GL_STORE_HEADS] = {SV_GL_UNIT_HEADS, GL_R32UI},
        [SV_GL_STORE_RECORDS] = {SV_GL_UNIT_RECORDS, GL_RGBA32UI},
        [SV_GL_STORE_LINKS] = {SV_GL_UNIT_LINKS, GL_R32UI},
        [SV_GL_STORE_WINDOWS] = {SV_GL_UNIT_WINDOWS, GL_RGBA32UI},
    };
    SvGlBuffer *buffer = &tile->stores[store];
    sv_gl_buffer_set(buffer, NULL, size);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, store, buffer->name);
    if (views[store].format)
        sv_gl_buffer_bind_texture(buffer, views[store].unit, views[store].format);
}

/* Stores grow by a little more than they must, and shrink only when the budget makes them. */
static void reserve_stores(SvGlTile *tile)
{
    size_t wanted[SV_GL_STORE_COUNT], total = 0;
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size = tile->sizes[store], held = tile->stores[store].size;
        wanted[store] = size <= held ? held : MIN((size + size / 4) & ~(size_t)15, tile->largest_store);
        total += wanted[store];
    }
    for (int store = 0; store < SV_GL_STORE_COUNT; store++) {
        const size_t size =
            MAX(total <= tile->budget ? wanted[store] : tile->sizes[store], tile->sizes[store]);
        if (size != tile->stores[store].size)
            resize_store(tile, store, size);
    }
}

static void clear_store(SvGlTile *tile, SvGlStore store)
{
    sv_gl_buffer_clear(&tile->stores[store], tile->sizes[store]);
}

void sv_gl_tile_begin(SvGlTile *tile, const SvFrame *frame)
{
    const SvGlRect rect = tile->rect;
    measure_stores(tile, tile->method, rect, tile->room, tile->sizes);
    reserve_stores(tile);
    clear_store(tile, SV_GL_STORE_STATUS);
    clear_store(tile, SV_GL_STORE_TALLIES);
    clear_store(tile, SV_GL_STORE_WINDINGS);
    sv_gl_targets_begin(&tile->targets, rect, frame);
    tile->block = (SvGlTileBlock){.origin = {rect.left, rect.top},
                                  .size = {rect.right - rect.left, rect.bottom - rect.top},
                                  .pixels = padded_pixels(rect),
                                  .places = count_places(tile->method, rect, tile->room),
                                  .tally_places = tile->room.tally_places,
                                  .sentinel_laps = 2};
    tile->status = (SvGlStatus){0};
    tile->stats = (SvEngineStats){.memory = sv_gl_tile_measure(tile, tile->method, rect, tile->room)};
}

static void clear_status(const SvGlTile *tile, size_t first, size_t end)
{
    const SvGlStatus zero = {0};
    glBindBuffer(GL_COPY_WRITE_BUFFER, tile->stores[SV_GL_STORE_STATUS].name);
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)first, (GLsizeiptr)(end - first), &zero);
}

void sv_gl_tile_begin_round(SvGlTile *tile, uint32_t round)
{
    tile->block.round = round;
    sv_gl_buffer_set(&tile->block_buffer, &tile->block, sizeof tile->block);
    glBindBufferBase(GL_UNIFORM_BUFFER, SV_GL_BLOCK_TILE, tile->block_buffer.name);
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
        variant.hold = tile->method->hold;
        variant.cells = tile->method->cells;
    }
    if (program == SV_GL_PROGRAM_WALK_SORTED || program == SV_GL_PROGRAM_WALK_LAYERS) {
        variant.view = tile->stage->block.settings.view;
        variant.tally_registers = tally_registers(tile->method, tile->room);
    }
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
    sv_gl_programs_use(tile->programs, variant);
}

void sv_gl_tile_cover(SvGlTile *tile)
{
    glBindVertexArray(tile->empty_vertex_array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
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

SvGlSwitches sv_gl_tile_count_start(SvGlTile *tile)
{
    sv_gl_draws_set(tile->starting_draws, tile->stage, tile->rect, SV_GL_DRAW_AT_START, 1);
    if (sv_gl_draws_are_empty(tile->starting_draws))
        return 0;
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_COUNT, 0);
    sv_gl_draws_issue(tile->starting_draws);
    tile->stats.geometry_passes++;
    return SV_GL_COUNTED;
}
