/* Scratch memory that is taken by moving a pointer and given back all at once. */
#pragma once

#include <glib.h>

enum {
    SV_ARENA_ALIGNMENT = 64
};

typedef struct SvArenaChunk SvArenaChunk;

typedef struct {
    SvArenaChunk *chunk;
    char *next, *end;
} SvArenaMark;

/* All zero is an empty arena. Setting `mark` back to an earlier value gives back what was taken since. */
typedef struct {
    SvArenaMark mark;
    SvArenaChunk *first;
    size_t size; /* of all its chunks */
} SvArena;

void sv_arena_clear(SvArena *arena);

/* Moves on to a chunk with room for `size` bytes. */
void sv_arena_grow(SvArena *arena, size_t size);

/* Gives back everything, and keeps the memory for later. */
static inline void sv_arena_reset(SvArena *arena)
{
    arena->mark = (SvArenaMark){0};
}

static inline gpointer sv_arena_take(SvArena *arena, size_t size)
{
    size = (size + SV_ARENA_ALIGNMENT - 1) & ~(size_t)(SV_ARENA_ALIGNMENT - 1);
    if (G_UNLIKELY((guintptr)arena->mark.end - (guintptr)arena->mark.next <= size))
        sv_arena_grow(arena, size);
    char *memory = arena->mark.next;
    arena->mark.next += size;
    return memory;
}

#define sv_arena_new(arena, type, count) ((type *)sv_arena_take(arena, sizeof(type) * (count)))
