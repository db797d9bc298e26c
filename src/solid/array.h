/* Growing arrays for hot loops: typed, and appended to without a call. All zeros is an empty one. */
#pragma once

#include "solid/solid.h"

#include <glib.h>
#include <stdint.h>

#define SV_ARRAY(Type)                                                                                       \
    struct {                                                                                                 \
        Type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

#define SV_ARRAY_RESERVE(array, wanted)                                                                      \
    do {                                                                                                     \
        if (G_UNLIKELY((wanted) > (array)->capacity)) {                                                      \
            (array)->capacity = MAX((wanted), 2 * (array)->capacity + 8);                                    \
            (array)->items = g_realloc_n((array)->items, (array)->capacity, sizeof *(array)->items);         \
        }                                                                                                    \
    } while (0)

/* The arguments are evaluated more than once. */
#define SV_ARRAY_ADD(array, ...)                                                                             \
    do {                                                                                                     \
        SV_ARRAY_RESERVE(array, (array)->count + 1);                                                         \
        (array)->items[(array)->count] = (__VA_ARGS__);                                                      \
        (array)->count++;                                                                                    \
    } while (0)

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared */
/* Points `item` at each one in turn. The array must not grow meanwhile. */
#define SV_ARRAY_EACH(item, array)                                                                           \
    for (__typeof__(*(array)->items) *item = (array)->items,                                                 \
                                     *item##_end = item ? item + (array)->count : NULL;                      \
         item != item##_end; item++)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef SV_ARRAY(uint32_t) SvIndices;
typedef SV_ARRAY(SvSolidSource) SvSolidSources;
