/* Union-find over the numbers below a count. A set is named by its least member. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Every number in a set of its own. Free it with g_free(). */
static inline uint32_t *sv_sets_new(size_t count)
{
    uint32_t *parents = g_new(uint32_t, count);
    for (size_t i = 0; i < count; i++)
        parents[i] = (uint32_t)i;
    return parents;
}

static inline uint32_t sv_sets_find(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

/* Returns false when they were in one set already. */
static inline bool sv_sets_unite(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = sv_sets_find(parents, a);
    b = sv_sets_find(parents, b);
    parents[MAX(a, b)] = MIN(a, b);
    return a != b;
}
