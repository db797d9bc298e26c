#include "geometry/deform/edge-map.h"

struct SvEdgeSlot {
    uint64_t key; /* 0 in a free slot */
    uint32_t value;
};

static uint64_t edge_key(uint32_t a, uint32_t b)
{
    return ((uint64_t)MIN(a, b) << 32 | MAX(a, b)) + 1;
}

static SvEdgeSlot *probe(const SvEdgeMap *map, uint64_t key)
{
    size_t index = (key * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
    for (;; index++) {
        SvEdgeSlot *slot = &map->slots[index & (map->capacity - 1)];
        if (slot->key == key || slot->key == 0)
            return slot;
    }
}

static void grow(SvEdgeMap *map)
{
    const SvEdgeMap old = *map;
    map->capacity = MAX(1024, 2 * old.capacity);
    map->slots = g_new0(SvEdgeSlot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key != 0)
            *probe(map, old.slots[i].key) = old.slots[i];
    g_free(old.slots);
}

bool sv_edge_map_find(const SvEdgeMap *map, uint32_t a, uint32_t b, uint32_t *value)
{
    const SvEdgeSlot *slot = map->count > 0 ? probe(map, edge_key(a, b)) : NULL;
    if (!slot || slot->key == 0)
        return false;
    *value = slot->value;
    return true;
}

void sv_edge_map_set(SvEdgeMap *map, uint32_t a, uint32_t b, uint32_t value)
{
    if (2 * map->count >= map->capacity)
        grow(map);
    SvEdgeSlot *slot = probe(map, edge_key(a, b));
    map->count += slot->key == 0;
    *slot = (SvEdgeSlot){edge_key(a, b), value};
}

void sv_edge_map_clear(SvEdgeMap *map)
{
    g_free(map->slots);
    *map = (SvEdgeMap){0};
}
