/* An allocator for the many small blocks of one compilation or one run. Clearing it frees them all, so
 * nothing outlives a run, not even a cycle of references. For one thread at a time. */
#pragma once

#include <glib.h>
#include <stdint.h>

#ifdef __has_feature
#define SV_CLANG_SANITIZES __has_feature(address_sanitizer)
#else
#define SV_CLANG_SANITIZES 0
#endif

enum {
    SV_MEMORY_GRAIN = 16,
#if defined(__SANITIZE_ADDRESS__) || SV_CLANG_SANITIZES
    SV_MEMORY_SIZES = 1, /* every block comes from malloc(), where the sanitizer watches it */
#else
    SV_MEMORY_SIZES = 40,
#endif
};

typedef struct SvFreeBlock {
    struct SvFreeBlock *next;
} SvFreeBlock;

/* Start from all zeros. */
typedef struct {
    SvFreeBlock *free[SV_MEMORY_SIZES]; /* by their size in grains */
    char *fresh, *fresh_end;            /* what is left of the latest chunk */
    GQueue large;                       /* the chunks, and the blocks that are too large for one */
    int64_t bytes;                      /* in all of those */
} SvMemory;

void sv_memory_clear(SvMemory *memory);

gpointer sv_memory_take_fresh(SvMemory *memory, size_t size);
void sv_memory_return_large(SvMemory *memory, gpointer block, size_t size);

/* `size` is above 0. The block is not cleared. */
static inline gpointer sv_memory_take(SvMemory *memory, size_t size)
{
    const size_t grains = (size + SV_MEMORY_GRAIN - 1) / SV_MEMORY_GRAIN;
    SvFreeBlock *block = grains < SV_MEMORY_SIZES ? memory->free[grains] : NULL;
    if (!block)
        return sv_memory_take_fresh(memory, size);
    memory->free[grains] = block->next;
    return block;
}

/* `size` is the one that the block was taken with. */
static inline void sv_memory_return(SvMemory *memory, gpointer block, size_t size)
{
    const size_t grains = (size + SV_MEMORY_GRAIN - 1) / SV_MEMORY_GRAIN;
    if (grains >= SV_MEMORY_SIZES) {
        sv_memory_return_large(memory, block, size);
        return;
    }
    ((SvFreeBlock *)block)->next = memory->free[grains];
    memory->free[grains] = block;
}

/* A block that holds a copy of `data`; NULL for no bytes. */
gpointer sv_memory_copy(SvMemory *memory, gconstpointer data, size_t size);
