/* qsort() for hot loops, where most lists are short. */
#pragma once

#include <glib.h>
#include <stdlib.h>
#include <string.h>

enum {
    SV_SORT_LONGEST_INSERTED = 48,
    SV_SORT_LARGEST_ITEM = 64, /* bytes */
};

/* It is always inlined, so that the comparison and the copies are too. */
G_ALWAYS_INLINE static inline void sv_sort(gpointer items, size_t count, size_t size, GCompareFunc compare)
{
    if (count > SV_SORT_LONGEST_INSERTED || size > SV_SORT_LARGEST_ITEM) {
        qsort(items, count, size, compare);
        return;
    }
    char *const first = items;
    for (size_t i = 1; i < count; i++) {
        _Alignas(max_align_t) char item[SV_SORT_LARGEST_ITEM];
        char *place = first + i * size;
        memcpy(item, place, size);
        for (; place > first && compare(place - size, item) > 0; place -= size)
            memcpy(place, place - size, size);
        memcpy(place, item, size);
    }
}
