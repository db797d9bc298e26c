/* A hash table from the undirected edges of a mesh to numbers, with no allocation for an entry. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct SvEdgeSlot SvEdgeSlot;

/* A zeroed map is empty. */
typedef struct {
    SvEdgeSlot *slots;
    size_t count, capacity;
} SvEdgeMap;

bool sv_edge_map_find(const SvEdgeMap *map, uint32_t a, uint32_t b, uint32_t *value);
void sv_edge_map_set(SvEdgeMap *map, uint32_t a, uint32_t b, uint32_t value);
void sv_edge_map_clear(SvEdgeMap *map);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvEdgeMap, sv_edge_map_clear)
