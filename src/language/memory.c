#include "language/memory.h"

#include <string.h>

enum {
    SMALLEST_CHUNK = 4 << 10,
    LARGEST_CHUNK = 64 << 10,
};

static gpointer take_large(SvMemory *memory, size_t size)
{
    GList *link = g_malloc(sizeof *link + size);
    *link = (GList){0};
    g_queue_push_head_link(&memory->large, link);
    memory->bytes += (int64_t)size;
    return link + 1;
}

void sv_memory_return_large(SvMemory *memory, gpointer block, size_t size)
{
    GList *link = (GList *)block - 1;
    g_queue_unlink(&memory->large, link);
    memory->bytes -= (int64_t)size;
    g_free(link);
}

gpointer sv_memory_take_fresh(SvMemory *memory, size_t size)
{
    const size_t grains = (size + SV_MEMORY_GRAIN - 1) / SV_MEMORY_GRAIN;
    if (grains >= SV_MEMORY_SIZES)
        return take_large(memory, size);
    size = grains * SV_MEMORY_GRAIN;
    if ((size_t)(memory->fresh_end - memory->fresh) < size) {
        const size_t chunk = CLAMP(memory->bytes, SMALLEST_CHUNK, LARGEST_CHUNK);
        memory->fresh = take_large(memory, chunk);
        memory->fresh_end = memory->fresh + chunk;
    }
    memory->fresh += size;
    return memory->fresh - size;
}

gpointer sv_memory_copy(SvMemory *memory, gconstpointer data, size_t size)
{
    return size > 0 ? memcpy(sv_memory_take(memory, size), data, size) : NULL;
}

void sv_memory_clear(SvMemory *memory)
{
    for (GList *link; (link = g_queue_pop_head_link(&memory->large));)
        g_free(link);
    *memory = (SvMemory){0};
}
