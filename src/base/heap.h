/* A priority queue that gives the cheapest entry first. Start from all zeros. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
    double cost;
    uint32_t item;
} SvHeapEntry;

typedef struct {
    SvHeapEntry *entries;
    size_t count, capacity;
} SvHeap;

static inline void sv_heap_push(SvHeap *heap, double cost, uint32_t item)
{
    if (heap->count == heap->capacity) {
        heap->capacity = 2 * heap->capacity + 64;
        heap->entries = g_renew(SvHeapEntry, heap->entries, heap->capacity);
    }
    size_t place = heap->count++;
    for (; place > 0 && heap->entries[(place - 1) / 2].cost > cost; place = (place - 1) / 2)
        heap->entries[place] = heap->entries[(place - 1) / 2];
    heap->entries[place] = (SvHeapEntry){cost, item};
}

/* The heap must not be empty. */
static inline SvHeapEntry sv_heap_pop(SvHeap *heap)
{
    SvHeapEntry *entries = heap->entries;
    const SvHeapEntry cheapest = entries[0], last = entries[--heap->count];
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * place + 1) {
        child += entries[child + 1].cost < entries[child].cost;
        if (!(entries[child].cost < last.cost))
            break;
        entries[place] = entries[child];
    }
    entries[place] = last;
    return cheapest;
}

static inline void sv_heap_clear(SvHeap *heap)
{
    g_free(heap->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvHeap, sv_heap_clear)
