#include "render/cpu/arena.h"

#include <stdalign.h>

enum {
    CHUNK_BYTES = 256 << 10
};

struct SvArenaChunk {
    SvArenaChunk *next;
    size_t size;
    alignas(SV_ARENA_ALIGNMENT) char bytes[];
};

void sv_arena_clear(SvArena *arena)
{
    for (SvArenaChunk *chunk = arena->first, *next; chunk; chunk = next) {
        next = chunk->next;
        g_aligned_free(chunk);
    }
    *arena = (SvArena){0};
}

void sv_arena_grow(SvArena *arena, size_t size)
{
    SvArenaChunk **link = arena->mark.chunk ? &arena->mark.chunk->next : &arena->first;
    SvArenaChunk *chunk = *link;
    if (!chunk || chunk->size <= size) {
        const size_t capacity = MAX(CHUNK_BYTES, 2 * size);
        SvArenaChunk *larger = g_aligned_alloc(1, sizeof *larger + capacity, SV_ARENA_ALIGNMENT);
        larger->next = chunk ? chunk->next : NULL;
        larger->size = capacity;
        arena->size += capacity - (chunk ? chunk->size : 0);
        g_aligned_free(chunk);
        *link = chunk = larger;
    }
    arena->mark = (SvArenaMark){chunk, chunk->bytes, chunk->bytes + chunk->size};
}
